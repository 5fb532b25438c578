"""Strands, growth and new stretches of strings that each pass 2^32 symbols."""

from commands import main
from scaled import HUGE, ScaledTest, runs_of

STRINGS = ["A* C2 G* T", "C T**3 G A*7 C2 G3", "A C*5 G2 T*1 C G A**", "T2 G** C2 T A2"]
BOTH = ("--both-strands", "--forward")


class HugeStrings(ScaledTest):
    def scales(self, building, *converting):
        return self.check_scales(
            lambda scale: self.output(
                "convert", *converting, self.build_scaled(STRINGS, scale, *building)
            )
        )

    def test_the_bwt_is_that_of_the_strings(self):
        texts = (b"".join(bytes([c]) * size for c, size in runs_of(it, 3)) for it in STRINGS)
        fasta = self.write("a.fa", b"".join(b">\n%b\n" % text for text in texts))
        self.assertEqual(
            self.output("dump", "--runs", self.build_scaled(STRINGS, 3, *BOTH)),
            self.output("dump", "--runs", self.build(*BOTH, fasta)),
        )

    def test_reverse_copies(self):
        for building in (BOTH, BOTH[:1]):
            for converting in ([], ["--triples"], ["--format=bedpe"]):
                self.scales(building, *converting)
        rows = map(bytes.split, self.output("convert", "index").splitlines())
        self.assertTrue(any(row[-1] == b"-" and int(row[1]) > 2**32 for row in rows))

    def test_growth_and_new_stretches(self):
        for building in (BOTH, BOTH[:1], BOTH[1:], ()):
            strands = ["--one-strand"] * (BOTH[0] not in building)
            self.scales(building, "--growth", "--new=3", *strands)
            self.scales(building, "--new=3", *strands)

    def test_new_stretches_that_pass_32_bits(self):
        def answer(scale):
            self.build_scaled(STRINGS, scale, "--forward")
            asked = f"--new={scale + 4}", "--one-strand"
            return b"".join(self.output("convert", *asked, *more, "index") for more in growths)

        growths = [], ["--growth"]
        self.check_scales(answer)

    def test_pairs_are_found(self):
        expected = self.output("build", "-o-", self.build_scaled(STRINGS, HUGE, *BOTH))
        runs = self.output("dump", "--runs", "index")
        options = "--from=runs", "--collection", "--forward"
        self.assertEqual(self.output("build", "-o-", *options, stdin=runs), expected)

    def test_a_region_from_bed(self):
        index = self.build_scaled(["A* C2 G*"], HUGE, "--forward")
        bed = b"0\t%d\t%d\t.\t0\t-\n" % (HUGE - 1, HUGE + 4)
        self.assertEqual(self.output("extract", "-r-", index, stdin=bed).split()[1], b"CCGGT")

    def test_pairs_that_differ_far_inside_are_refused(self):
        cases = [(shift, shift, "not the reverse") for shift in (1, 2**16, 2**32)]
        for more, fewer, cause in (*cases, (2**32, 0, "differ in length")):
            strings = [f"A{HUGE} C A{HUGE}", f"T{HUGE + more} G T{HUGE - fewer}"]
            self.write("a.runs", self.output("dump", "--runs", self.build_scaled(strings, 0)))
            self.assertNotIn(b"both_strands", self.output("dump", "--json", "index"))
            self.refused(cause, "build", "-onew", "--collection", *BOTH, "a.runs")


main()
