"""Each kind of file is named where it is refused, and is replaced only by its like."""

import gzip
import io
import os
import struct
import subprocess
import tarfile
import zipfile
from pathlib import Path

from commands import SAMPLES, CommandTest, main, thinned

FASTA = b">a\nGATTACA\n"
SAM = b"r\t4\t*\t0\t0\t*\t*\t0\t0\tGATTACA\tIIIIIII\n"
REPORTS = ("--count", "--stats", "--json", "--growth", "--growth-by=file", "--distinct=3")


def samtools(*arguments):
    return subprocess.check_output(["samtools", *arguments], stderr=subprocess.DEVNULL)


class KindTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.build(self.write("a.fa", FASTA), self.write("b.fa", b">b\nTACAGG\n"))
        self.output("convert", "-o", "parse", "index")

    def foreign_files(self):
        """The bytes of each, and how it is named, with its advice."""
        zipped, tarred = io.BytesIO(), io.BytesIO()
        with zipfile.ZipFile(zipped, "w") as archive:
            archive.write("a.fa")
        with tarfile.open(fileobj=tarred, mode="w") as archive:
            archive.add("a.fa")
        self.write("a.sam", SAM)
        return (
            (zipped.getvalue(), "zip archive", "unzip file"),
            (tarred.getvalue(), "tar archive", "tar -xf file"),
            (gzip.compress(tarred.getvalue()), "tar archive", "tar -xf file"),
            (b"\x04\x22\x4d\x18\x64\x40\xa7" + bytes(8), "lz4", "lz4 -dc <file"),
            (samtools("view", "-b", "a.sam"), "BAM", "samtools fasta file"),
            (samtools("view", "-C", "a.sam"), "CRAM", "samtools fasta file"),
            (b"@HD\tVN:1.6\n" + SAM, "SAM", "samtools fasta file"),
            (SAM, "SAM", "samtools fasta file"),
            (struct.pack("<4I", 0x1A412743, 0, 1, 0) + b"\1a", "2bit", "twoBitToFa file"),
            (b"H\tVN:Z:1.0\nS\t1\tACGT\n", "GFA", "gfa2fa file"),
            (b"S\t1\tACGT\n", "GFA", "gfa2fa file"),
            (b"LOCUS       a  7 bp\nORIGIN\n  1 gattaca\n//\n", "GenBank", "any2fasta file"),
            (b"##fileformat=VCFv4.2\n", "VCF", "bcftools"),
            (b"a\t7\t3\t7\t8\n", r"\.fai", "--names file"),
            (b"# mine\r\na.fa\r\nabsent.fq.gz\r\n", "list of files", "--list file"),
        )


class Refusals(KindTest):
    def test_the_builder_names_the_kind_and_the_command(self):
        for data, kind, advice in thinned(self.foreign_files()):
            self.write("file", data)
            for options in ([], ["--from=fastq"]):
                self.refused(f"file: .*{kind}.*{advice}", "build", "-o", "new", *options, "file")
            self.refused(f"not an r2z index: .*{kind}.*r2z-build", "convert", "file")
            self.refused(f"looks like .*{kind}", "convert", "--count", "-o", "file", "index")
            self.refused("--force", "build", "-o", "file", "a.fa")

    def test_an_input_in_place_of_an_index(self):
        self.write("a.fa.gz", gzip.compress(FASTA)), self.write("a.bwt", b"annb$aa")
        for tool in ("convert", "dump", "extract", "decode", "merge"):
            for name in ("a.fa", "a.fa.gz"):
                self.refused(f"but a FASTA file; .*r2z-build -o INDEX {name}\n", tool, name)
        self.refused("but a FASTA file", "convert", stdin=gzip.compress(FASTA))
        self.refused("by its name a plain BWT.*r2z-build", "convert", "a.bwt")
        self.refused("not an r2z index; .*r2z-build", "convert", self.write("words", b"to be"))

    def test_a_parse_in_place_of_an_input_or_an_index(self):
        self.output("convert", "-o", "p.tsv", "index")
        for name in ("parse", "p.tsv"):
            for tool, *options in (("build", "-o", "new"), ("convert",)):
                self.refused(f"parse; .*r2z-decode {name}\n", tool, *options, name)


class Guard(KindTest):
    WRITERS = (
        *(("convert", report, "index") for report in REPORTS),
        ("convert", "index"),
        ("convert", "--shard=1/1", "index"),
        ("extract", "index"),
        ("decode", "parse"),
    )

    def test_no_tool_replaces_data_or_an_index(self):
        for name, data in (
            ("a.fa", FASTA),
            ("reads", b"@r\nAC\n+\nII\n"),
            ("c.fa.gz", gzip.compress(FASTA)),
            ("notes.gz", gzip.compress(b"notes")),
            ("a.bwt", b"annb$aa"),
            ("dna.plain", (SAMPLES / "grlbwt/dna.plain").read_bytes()),
            ("other", Path("index").read_bytes()),
        ):
            for tool, *arguments in thinned(self.WRITERS):
                self.write(name, data)
                self.refused("not replaced.*--force", tool, "-o", name, *arguments, naming=name)
        for tool, *arguments in self.WRITERS:
            self.output(tool, "--force", "-o", self.write("a.fa", FASTA), *arguments)
            self.assertNotEqual(Path("a.fa").read_bytes(), FASTA)
        self.refused("an r2z parse", "convert", "--count", "-o", "parse", "index")

    def test_each_output_replaces_its_like(self):
        formats = (("convert", f"--format={form}", "index") for form in ("tsv", "u40", "bedpe"))
        for tool, *arguments in thinned((*self.WRITERS, *formats)):
            for name in ("out.csv", "out.fa"):
                self.write(name, b"")
                for _ in range(2):
                    self.output(tool, "-o", name, *arguments)
        for report in REPORTS:
            self.output("convert", report, "-o", "report.csv", "index")
        self.output("extract", "-o", self.write("c.fa", b">c\nTT\n"), "index", "a:1-2")
        self.assertEqual(Path("c.fa").read_bytes(), b">a:1-2\nGA\n")
        self.output("decode", "-o", self.write("lines.fa", b"TT\n"), "parse")
        self.assertEqual(Path("lines.fa").read_bytes(), b"GATTACA\nTACAGG\n")
        fasta = self.output("convert", self.build_text(b">d\nCC\n"))
        self.output("decode", "-o", "c.fa", stdin=fasta)
        self.assertEqual(Path("c.fa").read_bytes(), b">d\nCC\n")

    def test_extracting_spares_the_inputs_by_any_name(self):
        os.link("b.fa", "linked")
        for name in ("b.fa", os.path.abspath("a.fa"), "linked"):
            self.refused("built from it", "extract", "-o", name, "index")
        os.mkdir("sub")
        self.refused("built from it", "extract", "-o", "../b.fa", "../index", cwd="sub")
        for _ in range(2):
            self.output("extract", "-o", "sub/a.fa", "index")
        os.rename("b.fa", "sub/b.fa")
        self.refused("built from it", "extract", "-o", "sub/b.fa", "index")

    def test_an_index_replaces_only_our_own(self):
        for first in (b"some words", b"1\n"):
            texts = [self.write("doc.1", first), self.write("doc.2", b"more")]
            self.refused("doc.1: .*--force", "build", "--from", "text", "-o", *texts)
        self.output("convert", "-o", "p.tsv", "index")
        self.output("convert", "--growth", "-o", "growth", "index")
        for name in ("index", "parse", "p.tsv", "growth", self.write("empty", b"")):
            self.build("a.fa", index=name)
            self.assertEqual(self.output("convert", "--count", name), b"8\n")


class Names(KindTest):
    def test_a_name_that_promises_something_else(self):
        for tool, *arguments in thinned((*Guard.WRITERS, ("build", "a.fa"))):
            self.warned("out.gz: it is not compressed", tool, "--force", "-o", "out.gz", *arguments)
        for name, warning, tool, *arguments in (
            ("p.bed", "as lz77.*--format bedpe", "convert", "index"),
            ("p.csv", "as lz77.*--format tsv", "convert", "index"),
            ("p.json", "as lz77", "convert", "index"),
            ("p.txt", "as lz77", "convert", "index"),
            ("g.csv", "as a table with tabs", "convert", "--growth", "index"),
            ("s.json", "as a report in plain text", "convert", "--stats", "index"),
            ("y.fq", "as a FASTA file", "extract", "index"),
            ("d.fa", "as plain lines", "decode", "parse"),
            ("x.fmd", "as an r2z index", "build", "a.fa"),
            ("y.fa.gz", "not compressed", "extract", "index"),
            ("y.txt", None, "extract", "index"),
            ("j.json", None, "convert", "--json", "index"),
            ("g.tsv", None, "convert", "--growth", "index"),
            ("q.bed", None, "convert", "--format=bedpe", "index"),
            ("x.fa.r2z", None, "build", "a.fa"),
        ):
            self.warned(warning, tool, "-o", name, *arguments)
        packed = self.output("convert", self.build_text(gzip.compress(gzip.compress(FASTA))))
        self.warned(None, "decode", "-o", "back.fa.gz", stdin=packed)


main()
