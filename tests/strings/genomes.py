"""Which strings make a genome, and the names that a table can hold."""

import csv
import io
import subprocess

from commands import CommandTest, main
from seeded import rows_of


class Genomes(CommandTest):
    def records(self, path, names, bases=b"GATTACA"):
        return self.write(
            path, b"".join(b">%b\n%b\n" % (it, bases) for it in names.encode().split(b" "))
        )

    def named(self, names, *options):
        self.warned(
            None, "build", "-oindex", "--both-strands", *options, self.records("a.fa", names)
        )

    def growth(self, *options):
        table = self.warned(None, "convert", *options, "index").decode()
        return list(csv.reader(io.StringIO(table), delimiter="\t"))[1:]

    def labels(self, by="name"):
        return [row[0] for row in self.growth(f"--growth-by={by}")]

    def genomes(self, *options):
        return len(self.growth("--sharing=3", *options))

    def test_the_default(self):
        self.named("GRCh38#chr1 GRCh38#chr2 HG1#1#x HG1#1#y#z HG1#2#x")
        self.assertEqual(self.labels("haplotype"), ["GRCh38", "HG1#1", "HG1#2"])
        self.assertEqual(self.growth("--sharing=3")[-1], ["3", "5", "5.00", "5.00"])
        self.assertIn(b"each haplotype", self.call("convert", "--sharing=3", "index").stderr)
        self.build("--both-strands", "a.fa", self.records("b.fa", "HG2#1#x HG3#1#x"))
        self.assertEqual(self.genomes(), 5)
        self.build("--both-strands", "a.fa", self.records("b.fa", "lane#7.contig other"))
        self.assertEqual(self.genomes(), 2)
        for names in "a b c", "A#1#x B#1#x chrM", "a":
            self.named(names)
            self.refused("what its genomes are.*--by", "convert", "--sharing=3", "index", status=2)
            self.assertEqual(self.genomes("--by=name"), len(names.split()))

    def test_a_name_without_a_sample(self):
        self.named("A#1#x chrM")
        for asked in (
            ["--growth-by=sample"],
            ["--growth-by=haplotype"],
            ["--sharing=3", "--by=sample"],
        ):
            self.refused("'chrM' has no `#`", "convert", *asked, "index")

    def test_a_group_is_taken_whole(self):
        records = {
            "A#1#x": "GATTACAGG",
            "B#1#x": "CCGGATTTA",
            "A#1#y": "TCCGGATTTAC",
            "B#1#y": "GATTACC",
        }
        tables = []
        for names in records, sorted(records):
            self.write("a.fa", "".join(f">{it}\n{records[it]}\n" for it in names).encode())
            self.build("--both-strands", "a.fa")
            tables.append([self.growth("--growth-by=sample", *it) for it in ([], ["--new=4"])])
        self.assertEqual(*tables)
        self.assertEqual([row[4] for row in tables[0][1]], ["13", "1"])
        self.build("--both-strands", "a.fa", self.records("b.fa", "c"))
        self.write("mixed", b"A#1#x\nc\nA#1#y\n"), self.write("whole", b"A\nc\n")
        self.assertEqual(
            *(self.growth("--growth-by=file", "--select", it) for it in ("mixed", "whole"))
        )

    def test_labels_come_before_numbers(self):
        self.named("2#1#c 1#1#c x")
        for entry, name in (b"2", "2#1#c"), (b"1", "1#1#c"), (b"0", "2#1#c"), (b"02", "x"):
            chosen = self.growth("--growth-by=name", "--select", self.write("list", entry))
            self.assertEqual([row[0] for row in chosen], [name])
        self.build(self.records("1", "a"), self.records("0", "b"), "--from=fasta")
        self.assertEqual(
            self.growth("--growth-by=name", "--select", self.write("list", b"1"))[0][0], "a"
        )

    def test_a_name_that_would_stand_for_two_strings(self):
        for names, repeated in ("chr1 x chr1", "chr1"), ("1 ", "1"):
            self.named(names)
            for asked in (
                ["--format=bedpe"],
                ["--new=3"],
                ["--sharing=3", "--by=file", "--along=a.fa"],
            ):
                self.follow_advice(f"'{repeated}' would stand for", "convert", *asked, "index")
                self.output("convert", *asked, "NEW.r2z")
            self.output("convert", "--shard=1/1", "-opart", "index")
            self.refused("would stand for", "merge", "--format=bedpe", "--index=index", "part")
            self.assertEqual(len(self.labels()), len(names.split(" ")))
        self.build("--both-strands", self.records("a.fa", "chr1"), self.records("b.fa", "chr1"))
        for asked in ["--sharing=3", "--along=a.fa"], [
            "--new=3",
            "--select",
            self.write("list", b"b.fa"),
        ]:
            self.assertEqual(rows_of(self.output("convert", *asked, "index"))[0][0], b"chr1")

    def test_just_the_names_that_bedtools_drops_are_refused(self):
        names = "track1 Track browser1 chrom CHROM #a a#1#b chrom1 chr1 a_track"
        for name in f"{names} visibility1 Visibility visible !a a! >a a>".split():
            self.named(f"first {name}")
            bed = self.write("a.bed", f"first\t0\t1\n{name}\t0\t1\n".encode())
            kept = subprocess.run(
                ["bedtools", "intersect", "-u", "-a", bed, "-b", bed], capture_output=True
            )
            result = self.call("convert", "-q", "--format=bedpe", "index")
            self.assertEqual(result.returncode, kept.stdout.count(b"\n") != 2, name)

    def test_distinct_names(self):
        for names, expected in (
            ("chr1 x chr1 chr1", ["chr1", "x", "chr1_2", "chr1_3"]),
            ("a a a_1", ["a", "a_1_1", "a_1"]),
            ("1  ", ["1", "1_1", "2"]),
        ):
            self.named(names, "--distinct-names")
            self.assertEqual(self.labels(), expected)
            region = self.output("extract", "index", f"{expected[1]}:1-2")
            self.assertEqual(region, f">{expected[1]}:1-2\nGA\n".encode())

    def test_names_stay_text(self):
        self.named('=1+1 "x +a -2 @b a"b a=b-c')
        expected = [r"\x3d1+1", r"\x22x", r"\x2ba", r"\x2d2", r"\x40b", r"a\x22b", "a=b-c"]
        self.assertEqual(self.labels(), expected)
        self.assertEqual(self.output("dump", "--names", "index").decode().split()[::2], expected)


main()
