"""Files of regions, the other strand and spellings of numbers, against samtools and bedtools."""

import random
import subprocess
from pathlib import Path

from commands import IUPAC, CommandTest, main

RANGES = (
    "1k 1K-2k 1e3-2E3 1.5k-2,000 1-1.234k 2e+2-3.5e2 10e-1-20 1-0.002M 1-1G 0.001k-1e1 -1k 2k- "
    "1,0-1,1k 1.0-2.00"
).split()


class Regions(CommandTest):
    def setUp(self):
        super().setUp()
        seeded = random.Random(1)
        strings = [bytes(seeded.choices(IUPAC, k=size)) for size in (12_000, 3000, 70)]
        self.write("a.fa", b"".join(b">s%d\n%b\n" % each for each in enumerate(strings)))
        self.regions = ["s2", *(f"s0:{each}" for each in RANGES)]
        for _ in range(2000):
            start = seeded.randint(1, 2900)
            self.regions.append(f"s{seeded.randrange(2)}:{start}-{start + seeded.randrange(100)}")
        self.write("regions", "".join(f"{region}\n" for region in self.regions).encode())

    def samtools(self, *arguments):
        command = ["samtools", "faidx", "a.fa", *arguments]
        return subprocess.run(command, capture_output=True, check=True).stdout

    def test_as_samtools(self):
        for options in ([], ["--forward"], ["--both-strands"], ["--both-strands", "--forward"]):
            self.build(*options, "a.fa")
            for arguments in (
                ["-r", "regions"],
                ["-i", "s1:5-9", "--region-file", "regions"],
                ["--reverse-complement", "s0"],
            ):
                self.assertEqual(
                    self.output("extract", "index", *arguments), self.samtools(*arguments)
                )
            self.assertEqual(
                self.output("extract", "-i", "index"), self.samtools("-i", "s0", "s1", "s2")
            )

    def test_the_other_strand_of_a_reversed_index(self):
        self.build("--from=bwt", "--collection", "-", stdin=b"CT$GA$A")
        self.assertEqual(self.output("extract", "index"), b"AC$GAT$")
        self.assertEqual(self.output("extract", "-i", "index"), b"GT$ATC$")
        self.assertEqual(self.output("extract", "-i", "index", "1:1-2"), b">1:1-2/rc\nTC\n")

    def test_letters_without_a_complement(self):
        self.build(self.write("a.fa", b">r\nACGU\n"))
        self.assertEqual(self.warned(None, "extract", "-i", "index", "r"), self.samtools("-i", "r"))
        self.build(self.write("p.fa", b">p\nPEA\n"))
        self.refused("no complement", "extract", "-i", "index")
        self.refused("no complement", "extract", "-r-", "index", stdin=b"p 0 1 . 0 -")

    def test_bed_as_bedtools(self):
        self.write("a.fa", b">a\nGATTACAGGC\n>track\nTTGACC\n")
        bed = self.write("a.bed", b"a\t3\t9\t.\t0\t-\na\t0\t4\tx\t0\t+\na\t9\t10\tx\t0\t.\n")
        command = ["bedtools", "getfasta", "-s", "-fi", "a.fa", "-bed", bed]
        bases = subprocess.run(command, capture_output=True, check=True).stdout.split()[1::2]
        expected = b">a:4-9/rc\n%b\n>a:1-4\n%b\n>a:10-10\n%b\n" % tuple(bases)
        self.assertEqual(bases[0], b"CCTGTA")
        lines = Path(bed).read_bytes()
        headed = b"track name=x\nbrowser hide all\n#chrom\tstart\tend\n" + lines
        for options in ([], ["--forward"], ["--both-strands"]):
            self.build(*options, "a.fa")
            for saved in (lines, lines.replace(b"\t", b"  "), headed):
                self.assertEqual(self.output("extract", "-r-", "index", stdin=saved), expected)
        flipped = self.output("extract", "-i", "-r", bed, "index")
        self.assertEqual(flipped.split()[:4], [b">a:4-9", b"TACAGG", b">a:1-4/rc", b"AATC"])
        named = self.output("extract", "-r-", "index", stdin=b"track\t1\t3\n")
        self.assertEqual(named, b">track:2-3\nTG\n")
        self.build("--both-strands", self.write("b.fa", b">a\nGATTACAGGC\n>b\nTTGACC\n"))
        new = self.output("convert", "--new=5", "index")
        stretches = self.output("extract", "-r-", "index", stdin=new)
        self.assertEqual(stretches.split()[1::2], [b"GATTACAGGC", b"TTGACC"])

    def test_bed_as_r_and_pandas_save_it(self):
        self.build(self.write("a.fa", b">a\nGATTACAGGC\n>#b\nAC\n"))
        for data in (
            b'"a"\t2\t6\t"."\t0\t"-"\n',
            b'"V1" "V2" "V3" "V4" "V5" "V6"\n"1" "a" 2 6 "." 0 "-"\n',
            b'"","chrom","start","end","strand"\n"1","a",2,6,"-"\n',
            b'"","seqnames","start","end","width","strand"\n"1","a",3,6,4,"-"\n',
            b"name,chrom,start,end,strand\ngene,a,2.0,6e+00,-\n",
            b"chrom start end strand\n17 a 2 6 -\n",
            b",0,1,2,3,4,5\n0,a,2,6,.,0,-\n",
            b"#chrom\tchromStart\tchromEnd\tname\tscore\tstrand\na\t2\t6\t-\t0\t-\n",
            b"#chrom start end\n#a 0 1\na 2 6 . 0 -\n",
            b"a\t2\t6\t\t\t-\n",
        ):
            self.assertEqual(
                self.warned(None, "extract", "-r-", "index", stdin=data), b">a:3-6/rc\nGTAA\n", data
            )
        self.assertEqual(self.output("extract", "-r-", "index", stdin=b"#b 1 2"), b">#b:2-2\nC\n")

    def test_lines_that_are_no_region(self):
        self.build(self.write("a.fa", b">a\nGATTACAGGC\n"))
        for line, cause in (
            (b"a -3 6", "no name, region or BED"),
            (b"a\tsource\tgene\t2\t6\t.\t+\t.\tID=x", "no name, region or BED"),
            (b"a 5", "no name, region or BED"),
            (b"a\t5", "no name, region or BED"),
            (b"a first one", "no name, region or BED"),
            (b"a\t10\t3\t10\t11", "start <= end"),
            (b"a 2.5 6", "an exact whole number"),
            (b"a 2 6 -", "sixth column"),
            (b"a 2 6 x -", "sixth column"),
            (b"a 2 6 x 0 -1", "sixth column"),
            (b"a 5 11", "past the end.*assembly"),
            (b"a:11-20", "past the end"),
            (b"a:1-2 a:3-4", "further cells"),
            (b"b 1 2", "no string has"),
        ):
            self.refused(f"line 2: .*{cause}", "extract", "-r-", "index", stdin=b"a\n" + line)
        self.refused("past the end", "extract", "index", "a:11")
        self.assertEqual(self.warned(None, "extract", "index", "a:9-99"), b">a:9-99\nGC\n")

    def test_titles(self):
        self.build("a.fa")
        for line in (b">s2 first one", b">s2", b">s2\tfirst", b"s2\t70"):
            self.assertEqual(
                self.output("extract", "-r-", "index", stdin=line), self.samtools("s2")
            )
        self.assertEqual(self.output("extract", "index", ">s2 first one"), self.samtools("s2"))

    def test_names_about_as_long_as_a_line(self):
        names = [f"{size}\\x41".ljust(size, "n") for size in (4095, 4096, 4097, 9000)]
        self.build(self.write("a.fa", "".join(f">{name}\nGATTACA\n" for name in names).encode()))
        for name in names:
            regions = name, f"{name}:2-4"
            self.assertTrue(self.output("extract", "index", *regions) == self.samtools(*regions))

    def test_an_unknown_name_is_shown_whole(self):
        self.build("a.fa")
        for lines in b"E coli\n", b"E coli\t1\t2\n", b"chrom,start,end\nE coli,1,2\n":
            self.refused("'E coli': no string has", "extract", "-r-", "index", stdin=lines)

    def test_many_regions_of_a_name_that_many_share(self):
        self.build(self.write("same.fa", b">x\nAC\n" * 40_000))
        self.refused("several strings have", "extract", "-r-", "index", stdin=b"x:1-2\n" * 40_000)

    def test_files_of_regions(self):
        self.build("a.fa")
        expected = self.samtools("s2", *["s0:1,000-1,002"] * 2)
        saved = '# two regions\r\n\r\n s2 \r\ns0:1,000-1,002 \r\n"s0:1,000-1,002"'
        for encoding in ("utf-8", "utf-8-sig"):
            self.write("saved", saved.encode(encoding))
            self.assertEqual(self.output("extract", "-rsaved", "index"), expected)
        self.assertEqual(
            self.output("extract", "-rsaved", "-r-", "index", stdin=b"s2"),
            expected + self.samtools("s2"),
        )
        self.assertEqual(self.warned(None, "extract", "-r-", "index"), b"")
        self.refused("only once", "extract", "-r-", "-", status=2)
        self.refused("same file", "extract", "-rsaved", "-osaved", "index")
        self.refused("cannot open", "extract", "-rnone", "index", naming="none")
        for bad in ("1.5", "1e-1", "1e", "1kk", "k", "1.2345k"):
            self.refused("whole numbers", "extract", "index", f"s0:{bad}", status=2)


main()
