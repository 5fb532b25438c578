"""r2z-convert --lex-count, against a plain suffix array and against published figures."""

import os

from commands import main, thinned
from scaled import ScaledTest
from seeded import collection, fasta, paired


def lex_count(strings, counts_markers):
    suffixes = sorted((it[at:], i, at) for i, it in enumerate(strings) for at in range(len(it) + 1))
    plcp = {
        (i, at): len(os.path.commonprefix([above[0], suffix]))
        for above, (suffix, i, at) in zip([(b"",), *suffixes], suffixes)
    }
    phrases = 0
    for i, string in enumerate(strings):
        at = 0
        while at < len(string) + counts_markers:
            at, phrases = at + max(1, plcp[i, at]), phrases + 1
    return phrases


class LexParse(ScaledTest):
    def v(self, index):
        return int(self.output("convert", "--lex-count", index))

    def test_seeded_texts_and_collections(self):
        for seed in thinned(range(50)):
            strings = collection(seed)
            text, options = b"".join(strings), ("--forward", "--from=fasta")
            self.assertEqual(self.v(self.build_text(text, "--forward")), lex_count([text], False))
            index = self.build(*options, "--sections=links", stdin=fasta(strings))
            self.assertEqual(self.v(index), lex_count(strings, True))
            index = self.build(*options, "--both-strands", stdin=fasta(strings))
            self.assertEqual(self.v(index), lex_count(paired(strings), True))

    def test_the_example_that_lzrr_publishes(self):
        text = b"aaaaabbbababbababbabbababababababbbb"
        self.assertEqual(self.v(self.build_text(text, "--forward")), 10)

    def test_past_32_bits(self):
        strings = ["A* C2 G* A3 C*", "G*5 A* C2 T1", "C1 A*"]
        small, huge = (self.v(self.build_scaled(strings, it, "--forward")) for it in (50, 2**33))
        texts = [b"A" * 50 + b"CC" + b"G" * 50 + b"AAA" + b"C" * 50]
        texts += [b"G" * 55 + b"A" * 50 + b"CCT", b"C" + b"A" * 50]
        self.assertEqual((small, huge), (lex_count(texts, True),) * 2)

    def test_what_it_needs(self):
        asked = "convert", "--lex-count", "index"
        self.build_text(b"abab")
        self.refused("not a forward index.*--forward", *asked, naming="index")
        self.build_text(b"abab", "--forward", "--sections=paper")
        self.refused("no links", *asked)
        self.build("--forward", stdin=fasta([b"ACGT", b"AC"]))
        self.refused(
            "--select does not go", *asked, "--select", self.write("list", b"s1\n"), status=2
        )
        for other in ("--count", "--sharing=3", "--distinct=3", "--shard=1/2", "--triples"):
            self.refused("does not go with", *asked, other, status=2)


main()
