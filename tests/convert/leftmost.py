"""The first sources, against bytes.find. The C suites hold both methods against a plain search."""

import random
from collections import Counter

from commands import complement, main, thinned
from scaled import HUGE, ScaledTest
from seeded import collection, fasta, paired, plain_bwt, rows_of


def first_source(strings, both, phrase):
    """Its position in the parse, and its strand."""
    start = 0
    for string in strings:
        if phrase in string:
            return start + string.find(phrase), b"+"
        if both and complement(phrase) in string:
            return start + string.rfind(complement(phrase)), b"-"
        start += len(string) + 1


class Leftmost(ScaledTest):
    def test_seeded_collections(self):
        for seed in thinned(range(140)):
            dice = random.Random(seed)
            strings, both, direction = (
                collection(seed) + collection(seed),
                dice.randrange(2),
                dice.choice("FGR"),
            )
            sections = dice.choice(["all", "links", "paper"])
            options = [["--one-strand", "--both-strands"][both], f"--sections={sections}"]
            if direction == "R":
                sections = "all"
                self.build(
                    "--collection",
                    options[0],
                    self.write("a.bwt", plain_bwt(paired(strings) if both else strings)),
                )
                strings = [it[::-1] for it in strings]
            else:
                self.build(
                    "--from=fasta",
                    *options,
                    *["--forward"] * (direction == "F"),
                    stdin=fasta(strings),
                )
            asked = ["index"]
            if sections != "paper" and seed % 2:
                chosen = dice.sample(range(len(strings)), dice.randint(1, len(strings)))
                asked += ["--select", self.write("list", b"".join(b"%d\n" % it for it in chosen))]
                strings = [strings[it] for it in chosen]
            text = b"\n".join(strings)
            rows = rows_of(self.output("convert", "--leftmost", *asked))
            self.assertEqual(
                [it[2] for it in rows], [it[2] for it in rows_of(self.output("convert", *asked))]
            )
            copies = [
                (*map(int, row[:3]), row[3] if both else b"+") for row in rows if row[2] != b"0"
            ]
            for at, source, length, strand in copies:
                self.assertEqual(
                    (source, strand), first_source(strings, both, text[at:at + length]), seed
                )
            if direction != "R":
                offsets = [
                    int(it[4])
                    for it in rows_of(self.output("convert", "--format=bedpe", *asked))
                    if it[3] != b"."
                ]
                self.assertEqual(
                    offsets, [it[1] - text.rfind(b"\n", 0, it[1]) - 1 for it in copies]
                )

    def test_they_depend_on_no_engine(self):
        self.build("--from=fasta", "--splits=3", stdin=fasta([b"GATTACA"] * 4))
        expected = b"".join(b"s%d\t0\t7\ts0\t0\t7\n" % i for i in (1, 2, 3))
        for engine in "move", "paper", "induction":
            self.assertTrue(
                self.output("convert", "--format=bedpe", f"--engine={engine}", "index").endswith(
                    expected
                )
            )
        self.output("convert", "--shard=1/1", "-opart", "index")
        self.assertTrue(
            self.output("merge", "--format=bedpe", "--index=index", "part").endswith(expected)
        )
        self.refused(
            "does not go with --shard", "convert", "--shard=1/1", "--leftmost", "index", status=2
        )

    def test_two_threads_share_many_phrases(self):
        dice = random.Random(1)
        words = [bytes(dice.choices(b"ACGT", k=40)) for _ in range(300)]
        text = b"".join(dice.choices(words, k=30_000))
        self.build("--from=text", "--sections=links", stdin=text)
        rows = rows_of(self.output("convert", "--leftmost", "--threads=2", "index"))
        copies = [tuple(map(int, row)) for row in rows if row[2] != b"0"]
        self.assertGreater(len(copies), 2 * 8192)  # what is worth a thread, twice
        for at, source, length in copies[::23]:
            self.assertEqual(source, text.find(text[at:at + length]))

    def test_many_equal_strings(self):
        """One by one, their sources would take 5 billion steps."""
        self.build("--from=fasta", "--sections=links", stdin=b">\nGATTACA\n" * 100_000)
        rows = rows_of(self.output("convert", "--leftmost", "index"))
        self.assertEqual(Counter(it[1] for it in rows if it[2] == b"7"), {b"0": 99_999})

    def test_past_32_bits(self):
        """With 200 equal strings the steps pass their budget, and the treap takes over."""
        for strings in ["T* A* C2 G*", "C A5 C2 G7", "G2 A9 C2 G* T3", "A4 C2 G2"], [
            "T* A* C",
            *["A* C"] * 200,
        ]:
            for building in [], ["--forward"], ["--both-strands"]:
                self.check_scales(
                    lambda scale: self.output(
                        "convert", "--leftmost", self.build_scaled(strings, scale, *building)
                    )
                )
        self.build_scaled(strings, HUGE, "--forward")
        sources = [
            it[1]
            for it in rows_of(self.output("convert", "--leftmost", "index"))
            if int(it[2]) == HUGE + 1
        ]
        self.assertEqual(sources, [b"%d" % HUGE] * 200)


main()
