"""Each kind of file is named where it is refused."""

import gzip
import io
import struct
import subprocess
import tarfile
import zipfile

from commands import CommandTest, main

FASTA = b">a\nGATTACA\n"
SAM = b"r\t4\t*\t0\t0\t*\t*\t0\t0\tGATTACA\tIIIIIII\n"


def samtools(*arguments):
    return subprocess.check_output(["samtools", *arguments], stderr=subprocess.DEVNULL)


class Refusals(CommandTest):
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
            (b"a\t7\t3\t7\t8\n", r"\.fai", "the FASTA file"),
            (b"a\t7\t4\t7\t9\r\n", r"\.fai", "the FASTA file"),
            (b"parse\n", "list of files", "--list file"),
            (b"# mine\r\na.fa\r\nabsent.fq.gz\r\n", "list of files", "--list file"),
        )

    def test_the_builder_names_the_kind_and_the_command(self):
        for data, kind, advice in self.foreign_files():
            self.write("file", data)
            for options in ([], ["--from=fastq"]):
                self.refused(f"file: .*{kind}.*{advice}", "build", "-o", "new", *options, "file")
            self.refused(f"not an r2z index, but .*{kind}.*{advice}", "convert", "file")

    def test_a_likeness_is_the_cause_when_the_reader_fails(self):
        for form in "fasta", "fastq", "runs", "fmd", "bre":
            self.refused("a SAM file", "build", "-onew", f"--from={form}", self.write("file", SAM))

    def test_what_only_resembles_them(self):
        for data in b"parse", b"absent\n", b"a\t7\t1\t7\t8\n", b"a\t7\t3\t7\t10\n":
            said = self.call("build", "-onew", self.write("file", data)).stderr
            self.assertRegex(said, b"file: .*--from")
            self.assertNotRegex(said, rb"\.fai|list of files")

    def test_an_empty_file_is_of_no_foreign_kind(self):
        for name in "a.bam", "a.gfa.gz":
            empty = gzip.compress(b"") if name.endswith(".gz") else b""
            self.refused("it is empty", "build", "-onew", self.write(name, empty))
        self.refused("a BAM file", "build", "-onew", self.write("a.bam", b"x"))
        self.refused("no FASTA record", "build", "-onew", self.write("a.fa", b""))

    def test_an_index_that_is_given_a_format(self):
        self.refused("r2z index; give no format for it", "build", "-onew", "--from=bwt", "index")

    def test_an_input_in_place_of_an_index(self):
        self.write("a.fa.gz", gzip.compress(FASTA)), self.write("a.bwt", b"annb$aa")
        for tool in ("convert", "dump", "extract", "decode", "merge"):
            for name in ("a.fa", "a.fa.gz"):
                self.refused(f"but a FASTA file; .*r2z-build -o INDEX {name}\n", tool, name)
        self.refused("but a FASTA file", "convert", stdin=gzip.compress(FASTA))
        self.refused("by its name a plain BWT.*r2z-build", "convert", "a.bwt")
        self.refused("not an r2z index; .*build an index", "convert", self.write("words", b"to be"))

    def test_a_parse_in_place_of_an_input_or_an_index(self):
        self.output("convert", "-o", "p.tsv", "index")
        for name in ("parse", "p.tsv"):
            for tool, *options in (("build", "-o", "new"), ("convert",)):
                self.refused(f"parse; .*r2z-decode {name}\n", tool, *options, name)


main()
