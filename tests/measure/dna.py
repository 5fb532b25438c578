"""New bases and distinct k-mers, in DNA and in other texts, against direct counting."""

import json
import random
import re

from commands import complement, main, thinned
from scaled import ScaledTest
from seeded import collection, fasta, gappy, is_dna, paired, plain_bwt, rows_of


def counts(kmer, only_bases):
    return not only_bases or re.fullmatch(b"[ACGT]*", kmer)


def new_stretches(strings, k, both, only_bases):
    """The number of a string, a start and an end."""
    seen = set()
    for number, string in enumerate(strings):
        counted, old = set() if only_bases else set(range(len(string))), set()
        kmers = [string[at:at + k] for at in range(len(string) - k + 1)]
        for at, kmer in enumerate(kmers):
            if counts(kmer, only_bases):
                (old if kmer in seen else counted).update(range(at, at + k))
            seen.add(kmer)
        seen.update(map(complement, kmers * both))
        marks = bytes(at in counted and at not in old for at in range(len(string)))
        yield from ((number, *found.span()) for found in re.finditer(b"\1+", marks))


def distinct(strings, k, only_bases):
    kmers = {it[at:at + k] for it in strings for at in range(len(it) - k + 1)}
    return sum(bool(counts(kmer, only_bases)) for kmer in kmers)


class Dna(ScaledTest):
    def build_strings(self, *strings, options=()):
        return self.build("--from=fasta", *options, stdin=fasta(strings))

    def new(self, *options):
        rows = rows_of(self.warned(None, "convert", *options, "index"))
        return [(int(name.lstrip(b"s")), int(start), int(end)) for name, start, end in rows]

    def distinct(self, lengths, *options):
        asked = "--distinct=" + ",".join(map(str, lengths))
        return [
            int(row[1])
            for row in rows_of(self.warned(None, "convert", asked, *options, "index"))[1:]
        ]

    def test_seeded_collections(self):
        for seed in thinned(range(280)):
            dice = random.Random(seed)
            strings = gappy(seed) if seed % 3 else collection(seed)
            both, acgt, k = (
                dice.randrange(2),
                dice.randrange(2),
                dice.choice([1, 2, 3, 5, 12, 30, 500]),
            )
            strands, direction = ["--one-strand"] * (not both), dice.choice("FGR")
            options = (strands or ["--both-strands"]) + ["--forward"] * (direction == "F")
            options += ["--sections=links"] * dice.randrange(2)
            if direction == "R":
                bwt = self.write("a.bwt", plain_bwt(paired(strings) if both else strings))
                self.build("--collection", *options, bwt)
            else:
                self.build_strings(*strings, options=options)
            only_bases, asked = both or acgt or is_dna(strings), ["--acgt"] * acgt
            parsed = [it[::-1 if direction == "R" else 1] for it in strings]
            expected = list(new_stretches(parsed, k, both, only_bases))
            if direction == "R":
                expected = sorted(
                    (i, len(strings[i]) - b, len(strings[i]) - a) for i, a, b in expected
                )
            self.assertEqual(self.new(f"--new={k}", *asked, *strands), expected, seed)
            growth = self.output("convert", f"--new={k}", "--growth", *asked, *strands, "index")
            head, *rows = rows_of(growth)
            self.assertEqual(head[4:], [b"new", b"new_total"])
            plain = rows_of(self.output("convert", "--growth", "index"))
            self.assertEqual([row[:4] for row in [head, *rows]], plain)
            new = [sum(b - a for own, a, b in expected if own == i) for i in range(len(strings))]
            found = [(int(row[4]), int(row[5])) for row in rows]
            self.assertEqual(found, [(it, sum(new[:i + 1])) for i, it in enumerate(new)])
            for lengths in [*range(1, 12), 40, 10**6], [k]:
                wanted = [
                    distinct(paired(strings) if both else strings, it, only_bases) for it in lengths
                ]
                self.assertEqual(self.distinct(lengths, *asked), wanted, seed)

    def test_one_strand_must_be_meant(self):
        files = self.write("a.fa", b">s0\nGATTACAGG\n"), self.write("it's.fa", b">s1\nCCTGTAATC\n")
        expected = self.output("build", "-o-", "--both-strands", *files)
        self.build("--sections=links", *files, index="it's\tmine")
        for asked in (
            ["--new=5"],
            ["--new=5", "--growth"],
            ["--sharing=5"],
            ["--sharing=5", "--along=a.fa"],
        ):
            mended = self.follow_advice("one strand.*--one-strand", "convert", *asked, "it's\tmine")
            self.assertEqual(mended, expected)
        self.build(*files)
        self.assertEqual(self.new("--new=5", "--one-strand"), [(0, 0, 9), (1, 0, 9)])
        for plain in "--count", "--growth", "--distinct=3":
            self.warned(None, "convert", plain, "index")
        self.write("index", expected)
        self.assertEqual(self.new("--new=5"), [(0, 0, 9)])

    def test_short_islands_are_not_new(self):
        self.build_strings(b"GATTANCANAGG", b"AC", options=["--both-strands"])
        self.assertEqual(self.new("--new=4"), [(0, 0, 5)])
        self.assertEqual(self.new("--new=3"), [(0, 0, 5), (0, 9, 12)])
        self.assertEqual(self.new(f"--new={2**63 - 1}"), [])

    def test_other_texts_keep_every_symbol(self):
        for strings in [b"MNNETULACG", b"AC"], [b"ABAB", b"BAAN"]:
            self.build_strings(*strings)
            self.assertEqual(self.new("--new=3"), list(new_stretches(strings, 3, False, False)))
            self.assertEqual(self.distinct([2]), [distinct(strings, 2, False)])
            self.assertEqual(self.distinct([2], "--acgt"), [distinct(strings, 2, True)])
        self.build_text(b"abcabcxabc\n")
        self.assertEqual(self.new("--new=3"), [(0, 0, 3), (0, 6, 7), (0, 10, 11)])
        self.refused("no links", "convert", "--new=3", self.build_text(b"ab", "--sections=paper"))

    def test_a_single_text_of_dna(self):
        for options in [], ["--forward"]:
            self.build_text(b"NGATTANNGATC\nGA", *options)
            self.assertEqual(self.new("--new=3"), [(0, 1, 6), (0, 11, 12)])
            self.assertEqual(self.distinct([1, 2, 3, 5, 6]), [4, 5, 4, 1, 0])

    def test_delta_is_of_the_whole_text(self):
        self.build_strings(b"ACGT" + b"N" * 50)
        stats = json.loads(self.warned(None, "convert", "--json", "index"))
        self.assertEqual((stats["delta"], stats["longest_repeat"]), (5, 49))

    def test_both_strands_are_always_dna(self):
        self.build_strings(b"AASWTT", options=["--both-strands"])
        self.assertEqual(self.distinct([2]), [2])

    def test_rna(self):
        self.build_strings(b"GAUUNACA", b"GAUUC")
        self.assertEqual(self.new("--new=4"), [(0, 0, 4), (1, 4, 5)])
        self.assertEqual(self.distinct([3]), [4])
        self.write("dna.fa", b">d\nGATTACA\n"), self.write("rna.fa", b">r\nGAUUACA\n")
        for rna in "rna.fa", "index":
            self.refused("mixes T with U.*sed", "build", "-onew", "dna.fa", rna)

    def test_one_base_as_two_symbols(self):
        for second, cause in (b"GAUUACA", "mixes T with U"), (b"GATtaca", "mixed case"):
            self.build("--collection", self.write("a.bwt", plain_bwt([b"GATTACA", second])))
            for asked in (
                ["--new=3", "--one-strand"],
                ["--sharing=3", "--one-strand"],
                ["--distinct=3"],
            ):
                self.refused(cause, "convert", *asked, "index")

    def test_past_32_bits(self):
        strings = ["A* C2 N G* T", "C T**3 G N* A*7 C2 N G3", "A C*5 G2 N T*1 C G A** N A2"]
        for building in [], ["--forward"], ["--both-strands"]:
            strands = ["--one-strand"] * (building != ["--both-strands"])

            def answer(scale):
                self.build_scaled(strings, scale, *building)
                asked = [[f"--new={k}", *strands] for k in (4, scale + 2)]
                asked += [[f"--distinct=3,{scale},{scale + 3},{2 * scale + 1}"]]
                return b"".join(self.output("convert", *it, "index") for it in asked)

            self.check_scales(answer)

    def test_time_does_not_follow_k(self):
        """(ACGN)^m has three runs of bases, and a gap in each period."""
        runs = b"78 %d\n0 1\n65 %d\n67 %d\n71 %d\n" % ((2**40,) * 4)
        self.build("--from=runs", "--forward", stdin=runs)
        self.assertEqual(self.new(f"--new={2**41}"), [])
        self.assertEqual(self.distinct([2, 3, 4, 2**41]), [2, 1, 0, 0])


main()
