"""A table or a figure that could mislead comes with a warning, or says what it is."""

import csv
import io
import json
import os
import random
import subprocess

from commands import ROOT, SAMPLES, CommandTest, complement, main


class DoubtTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.fa", b">a\nGATTACA\n"), self.write("b.fa", b">b\nTACAGG\n")

    def named(self, *names, options=(), warning=None):
        self.write("named.fa", b"".join(b">%b\nGATTACA\n" % name for name in names))
        self.warned(warning, "build", "-o", "index", *options, "named.fa")

    def growth(self, grouping, warning=None):
        table = self.warned(warning, "convert", "--growth-by", grouping, "index").decode()
        return list(csv.reader(io.StringIO(table), delimiter="\t"))[1:]

    def labels(self):
        return [row[0] for row in self.growth("name")]


class Options(DoubtTest):
    def test_lists_add_up(self):
        self.write("c.fa", b">c\nCC\n"), self.write("l1", b"a.fa\n"), self.write("l2", b"b.fa\n")
        text = self.text_of("--list", "l1", "--list=-", "c.fa", stdin=b"b.fa")
        self.assertEqual(text, b"CC\nGATTACA\nTACAGG\n")
        self.build("--list", "l1", "--list", "l2")
        counts = self.output("convert", "--distinct", "2", "--distinct", "3-4", "index")
        self.assertEqual(counts, b"k\tdistinct\n2\t8\n3\t7\n4\t6\n")
        self.refused("same file", "build", "--force", "-o", "l1", "--list", "l1", "--list", "l2")
        self.refused("only once", "build", "-o", "new", "--list=-", "--list=l2", "-", status=2)
        self.refused("absent: cannot open", "build", "-o", "new", "--list=absent", "--list=l2")

    def test_a_single_value_is_the_last(self):
        self.build("a.fa")
        self.assertEqual(
            self.output("convert", "--format=u32", "--format=tsv", "index"),
            self.output("convert", "index"),
        )

    def test_a_file_given_twice(self):
        os.link("a.fa", "hard.fa"), os.symlink("a.fa", "soft.fa")
        for again in ("a.fa", "./a.fa", "hard.fa", "soft.fa"):
            result = self.call("build", "-q", "-o", "index", "a.fa", "b.fa", again)
            self.assertIn(f"{again}: it is given twice, first as a.fa", result.stderr.decode())
            self.assertEqual(
                self.growth("file"),
                [["a.fa", "7", "8", "8"], ["b.fa", "6", "4", "12"], [again, "7", "2", "14"]],
            )
        self.warned("given twice", "build", "--from=text", "-o", "index", "a.fa", "a.fa")


class Names(DoubtTest):
    def test_a_repeated_name_is_pointed_out_wherever_it_is_written(self):
        for names, repeated in (([b"chr1", b"x", b"chr1"], "chr1"), ([b"1", b""], "1")):
            warning = f"'{repeated}'.*--distinct-names"
            self.named(*names, warning=warning)
            for tool, *options in (
                ("convert", "--format=bedpe"),
                ("convert", "--growth-by=name"),
                ("extract",),
                ("dump", "--names"),
            ):
                self.warned(warning, tool, *options, "index")
            self.warned(None, "convert", "--growth", "index")
            self.refused("--distinct-names", "extract", "index", repeated)

    def test_distinct_names(self):
        for names, expected in (
            ([b"chr1", b"x", b"chr1", b"chr1"], ["chr1", "x", "chr1_2", "chr1_3"]),
            ([b"a", b"a", b"a_1"], ["a", "a_1_1", "a_1"]),
            ([b"1", b"", b""], ["1", "1_1", "2"]),
        ):
            self.named(*names, options=["--distinct-names"])
            self.assertEqual(self.labels(), expected)
            region = self.output("extract", "index", f"{expected[1]}:1-2")
            self.assertEqual(region, f">{expected[1]}:1-2\nGA\n".encode())

    def test_samples(self):
        self.named(b"chr1", b"chr2")
        self.assertEqual(len(self.growth("sample", "'chr1'.*--growth-by file")), 2)
        self.named(b"A#1#x", b"B#1#x", b"A#2#x")
        self.assertEqual(len(self.growth("sample", "'A'.*growth curve")), 2)
        self.named(b"A#1#x", b"A#2#x", b"B#1#x")
        self.assertEqual(self.growth("sample"), [["A", "14", "10", "10"], ["B", "7", "2", "12"]])

    def test_the_warning_is_for_just_the_names_that_bedtools_drops(self):
        names = "track1 Track browser1 chrom CHROM #a a#1#b chrom1 chr1 a_track"
        for name in f"{names} visibility1 Visibility visible !a a! >a a>".split():
            self.named(b"first", name.encode())
            result = self.call("convert", "-q", "--format=bedpe", "index")
            bed = b"".join(
                b"\t".join(line.split()[:3]) + b"\n" for line in result.stdout.splitlines()
            )
            kept = subprocess.run(
                ["bedtools", "intersect", "-u", "-a", self.write("a.bed", bed), "-b", "a.bed"],
                capture_output=True,
            ).stdout
            self.assertEqual(f"'{name}'" in result.stderr.decode(), kept != bed, name)

    def test_names_stay_text(self):
        self.named(b"=1+1", b'"x', b"+a", b"-2", b"@b", b'a"b', b"a=b-c")
        expected = [r"\x3d1+1", r"\x22x", r"\x2ba", r"\x2d2", r"\x40b", r"a\x22b", "a=b-c"]
        self.assertEqual(self.labels(), expected)
        self.assertEqual(self.output("dump", "--names", "index").decode().split()[::2], expected)


class Figures(DoubtTest):
    def test_gaps_count_and_the_manuals_recipe_leaves_them_out(self):
        seeded = random.Random(1)
        pieces = [bytes(seeded.choices(b"ACGT", k=1000)) for _ in range(4)]
        self.write("gaps.fa", b">g\n" + (b"N" * 100).join(pieces) + b"\n")
        self.warned(None, "build", "-o", "index", "gaps.fa")
        counts = self.warned("holds N", "convert", "--distinct=31", "index")
        self.assertGreater(int(counts.split()[-1]), 4 * 970)
        stats = json.loads(self.warned("holds N", "convert", "--json", "index"))
        self.assertGreaterEqual(stats["longest_repeat"], 100)
        self.warned(None, "convert", "--count", "index")
        page = (ROOT / "docs/converting.md").read_text().splitlines()
        recipe = next(line for line in page if "[^ACGT]" in line)[2:]
        recipe = recipe.replace("tests/samples/inputs/dna.fa", "gaps.fa")
        subprocess.run(recipe, shell=True, check=True, capture_output=True)
        counts = self.warned(None, "convert", "--distinct=31", "acgt.r2z")
        self.assertEqual(int(counts.split()[-1]), 4 * 970)
        self.build(self.write("protein.fa", b">p\nMNNETUL\n"))
        self.warned(None, "convert", "--distinct=2", "index")

    def test_rna_beside_dna(self):
        self.write("rna.fa", b">r\nGAUUACA\n")
        self.warned(None, "build", "-o", "index", "rna.fa")
        self.warned("T with U", "build", "-o", "index", "a.fa", "rna.fa")
        for report in ("--count", "--growth", "--distinct=2"):
            self.warned("T with U", "convert", report, "index")

    def test_both_strands_built_as_one(self):
        both, paired = SAMPLES / "ropebwt3/dna.both.fmd", "reverse complement.*give --both-strands"
        for sections in ("all", "links", "runs"):
            self.warned(paired, "build", "-o", "index", f"--sections={sections}", both)
        self.warned(None, "build", "-o", "index", "--both-strands", both)
        self.warned(None, "build", "-o", "index", SAMPLES / "ropebwt3/dna.fwd.fmd")
        seeded = random.Random(1)
        a, b = (bytes(seeded.choices(b"ACGT", k=size)) for size in (3000, 3001))
        for strings, warning in (
            ([b"GATTACAGGC", b"GCCTGTAATC"], paired),
            ([b"GATTACAGGC", b"GCCTGTAACT"], None),
            ([a, b, complement(a), complement(b)], "as many of each base"),
            ([a, b, a, b], None),
        ):
            self.build("--forward", self.write("s.fa", b"".join(b">\n%b\n" % it for it in strings)))
            runs = self.write("s.runs", self.output("dump", "--runs", "index"))
            self.warned(warning, "build", "--collection", "-o", "index", runs)

    def test_whose_r_it_is(self):
        short, word = b"a", b"ab"
        while len(word) < 900:
            short, word = word, word + short
        found = {}
        for options, note in (([], True), (["--forward"], False)):
            self.build_text(word, *options)
            for tool, *report in (("dump",), ("convert", "--stats"), ("convert", "--json")):
                result = self.call(tool, *report, "index")
                self.assertEqual(b"r is that of the reversed text" in result.stderr, note)
                self.assertEqual(b"--forward" in result.stderr, note)
            found[note] = json.loads(result.stdout)["r"]
        self.assertEqual(found[False], 4)
        self.assertGreater(found[True], 4)

    def test_an_index_without_links(self):
        self.build_text(b"abaab", "--sections=paper")
        for options in (["--distinct=3"], ["--engine=induction"]):
            self.refused("no links.*again with --sections all", "convert", *options, "index")
        self.refused("again with --sections all", "dump", "--section=links", "index", status=2)
        stats = json.loads(self.output("convert", "--json", "index"))
        self.assertEqual([stats[key] for key in ("delta", "delta_k", "longest_repeat")], [None] * 3)

    def test_a_parse_read_in_the_wrong_width(self):
        for text in (b"banana", b"ab", b"mississippi", b"\0a\0\0b"):
            self.build_text(text)
            for form in ("--format=u32", "--format=u64"):
                self.output("convert", form, "-o", "parse", "index")
                self.assertEqual(self.warned(None, "decode", form, "parse"), text)
            self.warned("read as u32.*no greedy parse", "decode", "--format=u32", "parse")
        self.output("convert", "--format=u32", "-o", "parse", self.build("a.fa", "b.fa"))
        self.warned(None, "decode", "--format=u32", "parse")

    def test_each_report_says_what_it_is(self):
        self.build("a.fa", "b.fa")
        for options, triples in ((["--triples"], True), ([], False)):
            stats = self.output("convert", "--stats", *options, "index")
            self.assertEqual(b"triples" in stats, triples)
            stats = json.loads(self.output("convert", "--json", *options, "index"))
            self.assertEqual(stats.get("triples", False), triples)
        for option in ("--triples", "--engine"):
            value = ["move"] * (option == "--engine")
            self.warned(f"{option} is ignored", "convert", "--distinct=2", option, *value, "index")
        self.assertIn(b"reversed text", self.call("dump", "--runs", "index").stderr)
        self.assertIn(b"--names", self.call("dump", "--section=names", "index").stderr)
        self.assertEqual(self.output("dump", "--names", "index"), b"a\t7\nb\t6\n")
        self.assertEqual(self.call("dump", "--runs", self.build("--forward", "a.fa")).stderr, b"")


main()
