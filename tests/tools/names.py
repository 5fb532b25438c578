"""The strings' names, and what uses them: BEDPE and the labelled growth curves."""

import json
import os
import pty
import subprocess
from pathlib import Path

from commands import SAMPLES, CommandTest, lines_of, main

DNA = lines_of("dna.txt")
FASTA = SAMPLES / "inputs/dna.fa"
FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"
NAMES = [line[1:].split()[0] for line in FASTA.read_bytes().splitlines() if line[:1] == b">"]


def table(data):
    return [line.split(b"\t") for line in data.splitlines()]


class Names(CommandTest):
    def labels(self, grouping="name"):
        return [
            row[0] for row in table(self.output("convert", "--growth-by", grouping, "index"))[1:]
        ]

    def test_records_keep_their_names_up_to_the_first_blank(self):
        long = "n" * 10000
        text = f">a b\nAC\n>  c\td\nAC\n>\nG\n>é|1:2\n>{long} x\nT\n>a"
        for encoding, end in (("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-8", "\r")):
            self.build(self.write("a.fa", text.replace("\n", end).encode(encoding)))
            self.assertEqual(self.labels(), f"a c 2 é|1:2 {long} a".encode().split())
        self.build(self.write("a.fq", b"@r1 x\nAC\n+r1\n@I\n@r2\nG\n+\n>\n"))
        self.assertEqual(self.labels(), [b"r1", b"r2"])

    def test_a_list_names_a_bwts_strings(self):
        self.assertEqual((self.build(FMD), self.labels())[1], [b"%d" % i for i in range(12)])
        subprocess.run(["samtools", "faidx", "--fai-idx", "dna.fai", FASTA], check=True)
        sizes = b"".join(b"%b %d\r\n" % (name, len(each)) for name, each in zip(NAMES, DNA))
        headers = b"# mine\n\n" + b"".join(b">%b 2019 isolate\n" % name for name in NAMES)
        for names in ("dna.fai", self.write("sizes", sizes), self.write("headers", headers)):
            self.build("--names", names, FMD)
            self.assertEqual(self.labels(), NAMES)
            self.output("dump", "--verify", "index")

    def test_a_list_that_does_not_fit_is_refused(self):
        lines = [b"%b\t%d\n" % (name, len(each)) for name, each in zip(NAMES, DNA)]
        both = SAMPLES / "ropebwt3/dna.both.fmd"
        for cause, content, bwt in (
            ("11 names, but the BWT has 12 strings\n", lines[1:], FMD),
            (
                "line 3: it gives the length 1, but string 2",
                [*lines[:2], b"x 1\n", *lines[3:]],
                FMD,
            ),
            ("24 names.*12 pairs.*takes one name", lines * 2, both),
        ):
            self.write("list", b"".join(content))
            self.refused(cause, "build", "-o", "new", "--names", "list", bwt, naming="list")
        names = (b"%b\n%b_rc\n" % (name, name) for name in NAMES)
        self.write("strands", b"".join(names))
        self.build("--one-strand", "--names", "strands", both)
        self.assertEqual(self.labels()[:2], [NAMES[0], NAMES[0] + b"_rc"])
        self.refused("have their own", "build", "-o", "new", "--names", "list", FASTA, status=2)
        self.refused("same file", "build", "--force", "-o", "list", "--names", "list", FMD)

    def test_growth_is_summed_by_file_and_sample(self):
        one = self.write("one.fa", b">x#1#a\nAAAC\n>y#1#a\nAAAC\n")
        two = self.write("two.fa", b">x#2#b\nGT\n>z#1#c\nAAACGT\n")
        self.build(one, two)
        for grouping, expected in (
            ("name", "x#1#a 4 4 4 y#1#a 4 2 6 x#2#b 2 3 9 z#1#c 6 3 12"),
            ("file", "one.fa 8 6 6 two.fa 8 6 12"),
            ("sample", "x 6 7 7 y 4 2 9 z 6 3 12"),
        ):
            self.assertEqual(
                self.output("convert", "--growth-by", grouping, "index").decode().split(),
                [grouping, "length", "phrases", "total", *expected.split()],
            )
        self.assertEqual(table(self.output("convert", "--growth", "index"))[1][0], b"0")
        self.refused("FASTA or FASTQ", "convert", "--growth-by", "file", self.build(FMD))
        self.build("--sections", "paper", FMD)
        self.refused("where its strings end", "convert", "--growth-by", "name", "index")

    def test_control_bytes_never_reach_a_terminal(self):
        self.build(self.write("a\x1b.fa", b'>\x1b[2J"\xff\nAC\n'))
        for arguments in (
            ["r2z-convert", "--growth-by=name"],
            ["r2z-convert", "--growth-by=file"],
            ["r2z-convert", "--format=bedpe"],
            ["r2z-extract"],
        ):
            screen, device = pty.openpty()
            subprocess.run([*arguments, "-q", "index"], stdout=device, check=True)
            shown = os.read(screen, 4096)
            os.close(screen), os.close(device)
            self.assertTrue(b"\\x1b" in shown and b"\x1b" not in shown, shown)
        self.assertEqual(self.output("extract", "index"), b'>\x1b[2J"\xff\nAC\n')
        for arguments in (("convert", "--json"), ("dump", "--json")):
            self.assertEqual(json.loads(self.output(*arguments, "index"))["n"], 3)


class Bedpe(CommandTest):
    def fetch(self, intervals):
        self.write("a.bed", b"".join(b"\t".join(each) + b"\n" for each in intervals))
        command = ["bedtools", "getfasta", "-tab", "-fi", "dna.fa", "-bed", "a.bed"]
        return [row[1] for row in table(subprocess.run(command, capture_output=True).stdout)]

    def test_bedtools_finds_each_source_equal_to_its_phrase(self):
        self.write("dna.fa", b"".join(b">%b\n%b\n" % each for each in zip(NAMES, DNA)))
        names = ["--names", self.write("names", b"\n".join(NAMES))]
        for arguments in (["dna.fa"], [*names, FMD], [*names, "--forward", "--splits=3", FMD]):
            self.output("convert", "--format=bedpe", "-fo", "a.bedpe", self.build(*arguments))
            rows = table(Path("a.bedpe").read_bytes())
            self.assertEqual(len(rows), int(self.output("convert", "--count", "index")) - len(DNA))
            copies = [row for row in rows if row[3:] != [b".", b"-1", b"-1"]]
            self.assertEqual(len(rows) - len(copies), 5)
            sources = self.fetch(row[3:] for row in copies)
            self.assertEqual(len(sources), len(copies))
            self.assertEqual(self.fetch(row[:3] for row in copies), sources)
            rows.sort(key=lambda row: (NAMES.index(row[0]), int(row[1])))
            self.assertEqual(b"".join(self.fetch(row[:3] for row in rows)), b"".join(DNA))
            self.write("all.bed", b"".join(b"%b\t0\t9999\n" % name for name in NAMES))
            command = ["bedtools", "pairtobed", "-type", "both", "-a", "a.bedpe", "-b", "all.bed"]
            found = subprocess.run(command, capture_output=True, check=True).stdout
            self.assertEqual(len(table(found)), 2 * len(copies))

    def test_a_single_text_and_refusals(self):
        self.build("--from=bwt", "-", stdin=b"annb$aa")
        self.assertEqual(
            self.output("convert", "--format=bedpe", "index"),
            b"0\t5\t6\t.\t-1\t-1\n0\t4\t5\t.\t-1\t-1\n0\t1\t4\t0\t3\t6\n0\t0\t1\t.\t-1\t-1\n",
        )
        self.refused("triple", "convert", "--format=bedpe", "--triples", "index", status=2)


main()
