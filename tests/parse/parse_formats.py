"""The formats of a parse, and the decoder."""

import gzip
import itertools
import struct
from pathlib import Path

from commands import NEWLINE, SAMPLES, CommandTest, lines_of, main, spell

EXAMPLE = b"ababaababbbbbc"
PAIRS = [(97, 0), (98, 0), (0, 3), (0, 4), (8, 4), (99, 0)]
FORMATS = ("tsv", "lz77", "u64", "u40", "u32")
FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Formats(CommandTest):
    def test_the_bytes_of_pairs(self):
        self.build_text(EXAMPLE)
        self.assertEqual(
            self.output("convert", "index"),
            b"0\t97\t0\n1\t98\t0\n2\t0\t3\n5\t0\t4\n9\t8\t4\n13\t99\t0\n",
        )
        for name, width in (("u64", 8), ("u40", 5), ("u32", 4)):
            self.assertEqual(
                self.output("convert", "--format", name, "index"),
                b"".join(value.to_bytes(width, "little") for pair in PAIRS for value in pair),
            )

    def test_the_bytes_of_triples(self):
        self.build_text(b"abababab")
        triples = [(0, 0, 97), (0, 0, 98), (0, 5, 98)]
        for name, layout in (("u64", "<QQB"), ("u32", "<IIB")):
            self.assertEqual(
                self.output("convert", "--triples", "--format", name, "index"),
                b"".join(struct.pack(layout, *triple) for triple in triples),
            )

    def test_the_name_chooses_the_format(self):
        self.build_text(EXAMPLE)
        for name, form in (("a.tsv", "tsv"), ("a.txt", "lz77"), ("tsv", "lz77")):
            self.output("convert", "-o", name, "index")
            self.assertEqual(
                Path(name).read_bytes(), self.output("convert", "--format", form, "index")
            )

    def test_a_name_that_misleads(self):
        lz77 = self.output("convert", "--format", "lz77", self.build_text(EXAMPLE))
        self.output("convert", "--shard", "1/1", "-o", "part", "index")
        for tool, source in (("convert", "index"), ("merge", "part")):
            for name, warning in (
                ("p.u40", "written as lz77.*--format u40"),
                ("p.TSV", "written as lz77.*--format tsv"),
                ("p.lz77.gz", "not compressed"),
                ("p.lz77", None),
            ):
                self.warned(warning, tool, "-o", name, source)
                self.assertEqual(Path(name).read_bytes(), lz77)
            self.assertRegex(
                self.call(tool, "-o", "p.tsv.gz", source).stderr,
                b"--format tsv\n.*not compressed.*\n.*the parse is written as lz77\n",
            )

    def test_a_collection_that_is_reversed_as_one_text(self):
        for fasta, triples in itertools.product((b">\nAAC\n", b">\nAC\n>\nAG"), (0, 1)):
            index = self.build(self.write("a.fa", fasta))
            tsv = self.output("convert", *["--triples"] * triples, index)
            self.warned("give --collection", "decode", "--reverse", stdin=tsv)
            self.warned(None, "decode", "--reverse", "--collection", stdin=tsv)
        for text in (EXAMPLE, b"ab\nab\nc\n"):
            tsv = self.output("convert", self.build_text(text))
            self.assertEqual(self.warned(None, "decode", "--reverse", stdin=tsv), text[::-1])

    def test_wide_symbols_are_reversed_whole(self):
        tsv = b"0\t258\t0\n1\t772\t0\n2\t1\t1\n"
        self.assertEqual(self.output("decode", "--reverse", stdin=tsv), b"\4\3\4\3\2\1")

    def test_options_that_a_shard_does_not_use(self):
        shard = ["convert", "--shard=1/2", self.build_text(EXAMPLE)]
        self.warned("give --format to r2z-merge", *shard, "--format=u64")
        self.assertIn(b"a shard runs on one thread", self.call(*shard, "--threads=2").stderr)

    def test_a_tsv_that_is_cut_inside_a_line(self):
        self.assertEqual(self.warned("cut short", "decode", stdin=b"0\t97\t0\n1\t0\t2"), b"aaa")

    def test_every_format_decodes_from_a_pipe(self):
        inputs = (
            ([FMD], lines_of("dna.txt"), NEWLINE),
            ([SAMPLES / "bigbwt/text.txt.bwt"], [(SAMPLES / "inputs/text.txt").read_bytes()], None),
            (["--from", "bwt", self.write("empty", b"$")], [b""], None),
        )
        for (arguments, strings, marker), form, triples in itertools.product(
            inputs, FORMATS, ([], ["--triples"])
        ):
            parse = self.output("convert", "--format", form, *triples, self.build(*arguments))
            options = ["--format", form, *triples, *["--collection"] * (marker is not None)]
            if form == "lz77":
                options = []
            self.assertEqual(
                list(self.output("decode", *options, "-", stdin=parse)),
                spell(strings, marker, True),
            )
            self.assertEqual(
                list(self.output("decode", "--reverse", *options, "-", stdin=parse)),
                spell(strings, marker),
            )

    def test_tsv_is_recognised_as_people_save_it(self):
        for triples in ([], ["--triples"]):
            tsv = self.output("convert", *triples, self.build_text(EXAMPLE))
            saved = (
                ("position\tsource\tlength\n" + tsv.decode())
                .replace("\t", ";")
                .replace("\n", "\r\n")
            )
            for data in (tsv, gzip.compress(tsv), saved.encode("utf-16")):
                self.assertEqual(self.output("decode", "-", stdin=data), EXAMPLE)

    def test_integer_symbols_decode_to_their_width(self):
        for bits in (16, 32):
            self.output(
                "convert",
                "-o",
                "parse",
                self.build("--forward", SAMPLES / f"grlbwt/ints{bits}.rl_bwt"),
            )
            self.assertEqual(
                self.output("decode", "parse"), (SAMPLES / f"inputs/ints.u{bits}").read_bytes()
            )
        self.assertEqual(len(self.output("decode", "--width", "8", "parse")), 8 * 3006)
        self.refused("do not fit --width 2", "decode", "--width", "2", "parse", naming="parse")

    def test_values_that_do_not_fit(self):
        self.build(self.write("a.runs", b"%d 3\n0 1\n" % 2**40))
        for options in (["u32"], ["u40"], ["u64", "--triples"]):
            self.refused(
                "41 bits do not fit",
                "convert",
                "-o",
                "out",
                "--format",
                *options,
                "index",
                naming="index",
            )
        self.refused(
            "4294967297 symbols do not fit u32",
            "convert",
            "--format",
            "u32",
            SAMPLES / "../files/long-run.r2z",
        )

    def test_parses_that_cannot_be_decoded(self):
        for data, options, cause in (
            (b"0\t97\t0\n1\t1\t1\n", [], "phrase 2 copies"),
            (b"0\t97\t0\n2\t0\t1\n", [], "line 2"),
            (b"0\t97\t0\n1\t0\n", [], "line 2"),
            (struct.pack("<II", 97, 0), [], "--format"),
            (struct.pack("<III", 97, 0, 0), ["--format", "u32"], "cut short"),
            (b"0\t97\t0\n1\t0\t%d\n" % (2**64 - 1), [], "2\\^48"),
        ):
            self.refused(
                cause, "decode", "-o", "out", *options, self.write("parse", data), naming="parse"
            )


class Tables(CommandTest):
    def test_a_fourth_column_that_may_not_be_of_triples(self):
        pairs = b"position,source,length,symbol\n0,0,0,65\n1,0,0,66\n2,0,6,0\n"
        self.refused("ambiguous.*`write`", "decode", self.write("p.csv", pairs))
        self.assertEqual(self.warned(None, "decode", "--triples", "p.csv"), b"ABABABAB\0")
        self.refused("`write`", "decode", self.write("p.csv", pairs + b"8,0,0,67\n"))
        triples = self.output("convert", "--triples", self.build_text(b"ABAB\0"))
        self.assertEqual(self.warned("read as triples", "decode", stdin=triples), b"ABAB\0")

    def test_a_column_after_the_strand(self):
        self.refused("further column", "decode", self.write("p.tsv", b"0\t65\t0\t+\t7\n"))


main()
