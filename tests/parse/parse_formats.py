"""The formats of a parse, and the decoder."""

import gzip
import itertools
import struct
from pathlib import Path

from commands import NEWLINE, SAMPLES, CommandTest, lines_of, main, spell, thinned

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
        for name, form in (("a.tsv", "tsv"), ("a.txt", "tsv"), ("a.u40", "u40"), ("tsv", "lz77")):
            self.output("convert", "-o", name, "index")
            self.assertEqual(
                Path(name).read_bytes(), self.output("convert", "--format", form, "index")
            )

    def test_reversing_agrees_with_lz77_or_is_refused(self):
        lines = ["--from=bwt", "--collection"]
        # The last column says whether the pairs show what the text is, and the triples.
        for data, options, shown in (
            (b">\nAAC\n", [], (True, True)),
            (b">\nAC\n>\nAG*\n>\n", [], (True, True)),
            (b"TC$GA$TA", lines, (True, False)),
            (b"tc\nga\nta", lines, (True, False)),
            (b"annb$aa", lines, (False, False)),
            (b"annb#aa", lines, (False, False)),
            (b"banana\n", ["--from=text"], (False, False)),
            (b"ab\nac\n", ["--from=text"], (True, False)),
            (b"ab\nab\nc\n", ["--from=text"], (True, True)),
            (b"cba", ["--from=text"], (True, True)),
        ):
            self.build(*options, stdin=data)
            lz77 = self.output("convert", "--format=lz77", "index")
            expected = self.output("decode", "--reverse", stdin=lz77)
            for form, triples in thinned(itertools.product(("tsv", "u40"), (False, True))):
                given = [f"--format={form}", *["--triples"] * triples]
                parse = self.output("convert", *given, "index")
                if not shown[triples]:
                    self.refused(
                        "ambiguous.*--collection", "decode", "--reverse", *given, stdin=parse
                    )
                    if "--collection" not in options:
                        continue
                    given.append("--collection")
                self.assertEqual(
                    self.warned(None, "decode", "--reverse", *given, stdin=parse), expected
                )

    def test_the_least_number_that_is_no_symbol_may_be_a_marker(self):
        """Only beside a newline, which would else have been the marker."""

        def literals(*symbols):
            return "".join(f"{at}\t{it}\t0\n" for at, it in enumerate(symbols)).encode()

        self.assertEqual(
            self.output("decode", "--reverse", stdin=literals(0, 10, 1, 97, 98, 1)), b"\n\0\1ba\1"
        )
        self.refused("ambiguous", "decode", "--reverse", stdin=literals(0, 10, 1))
        self.assertEqual(self.output("decode", "--reverse", stdin=literals(0, 11, 1)), b"\1\v\0")
        self.assertEqual(self.output("decode", "--reverse", stdin=literals(0, 10, 2)), b"\2\n\0")

    def test_no_fixed_width_is_read_as_another(self):
        forms = [
            [f"--format={it}", *triples] for it in FORMATS[2:] for triples in ([], ["--triples"])
        ]
        for text in (b"ab", b"abc", b"CATA", b"b cbffjfeh", b"ATATACTAAGATGTCAGATA", EXAMPLE):
            self.build_text(text)
            for written in forms:
                parse = self.output("convert", *written, "index")
                self.assertEqual(self.output("decode", *written, stdin=parse), text)
                for read in thinned(it for it in forms if it != written):
                    self.refused("--format, and any --triples", "decode", *read, stdin=parse)

    def test_wide_symbols_in_a_fixed_width(self):
        parse = struct.pack("<6Q", 258, 0, 772, 0, 0, 2)
        self.assertEqual(self.output("decode", "--format=u64", stdin=parse), b"\2\1\4\3" * 2)
        # As u32 this has true sources, and a literal of 23 bits.
        parse = self.output("convert", "--format=u40", self.build_text(b"abcd"))
        self.refused("literals that show another", "decode", "--format=u32", stdin=parse)

    def test_wide_symbols_are_reversed_whole(self):
        tsv = b"0\t258\t0\n1\t772\t0\n2\t1\t1\n"
        self.assertEqual(self.output("decode", "--reverse", stdin=tsv), b"\4\3\4\3\2\1")

    def test_a_tsv_that_is_cut_inside_a_line(self):
        tsv = b"0\t97\t0\n1\t0\t25\n"
        for size in range(len(tsv) - 6, len(tsv)):
            self.refused("line 2: cut short", "decode", stdin=tsv[:size])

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
                ("position\tsource\tlength" + "\tsymbol" * len(triples) + "\n" + tsv.decode())
                .replace("\t", ";")
                .replace("\n", "\r\n")
            )
            for data in (tsv, gzip.compress(tsv), saved.encode("utf-8-sig")):
                self.assertEqual(self.output("decode", "-", stdin=data), EXAMPLE)

    def test_integer_symbols_decode_to_their_width(self):
        for bits in (16, 32):
            self.output(
                "convert",
                "-fo",
                "parse",
                self.build("--forward", SAMPLES / f"grlbwt/ints{bits}.rl_bwt"),
            )
            self.assertEqual(
                self.output("decode", "parse"), (SAMPLES / f"inputs/ints.u{bits}").read_bytes()
            )
        self.assertEqual(len(self.output("decode", "--width", "8", "parse")), 8 * 3006)
        self.refused("do not fit the width 2", "decode", "--width", "2", "parse", naming="parse")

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
            (b"0\t97\t0\n1\t1\t1\n", [], "phrase 2 copies [^;]*$"),
            (struct.pack("<4I", 97, 0, 1, 1), ["--format=u32"], "phrase 2 copies .*; .*--format"),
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
    def test_as_r_and_pandas_save_them(self):
        python = b"position,source,length,symbol\n0,0,0,65\n"
        for data, text in (
            (b'"V1" "V2" "V3"\n"1" 0 65 0\n"2" 1 0 3\n', b"AAAA"),
            (b",position,source,length\n0,0,65,0\n1,1,0,3\n", b"AAAA"),
            (b"# mine\nlength;position;source\n0;0;65\n3;1;0\n;;\n", b"AAAA"),
            (python + b"1,0,3,67\n", b"AAAAC"),
            (python + b"1,0,3,0\n5,0,0,67\n", b"AAAA\0C"),
            (python + b"1,0,3,0\n4,0,0,67\n5,3,2,0\n", b"AAAACAC"),
            (b'0,65,0,"+"\n1,10,0,"+"\n2,0,1,"-"\n', b"A\nT"),
            (
                b",position,source,length,symbol,reverse\n0,0,0,0,65,False\n1,1,0,0,10,False\n"
                b"2,2,0,1,0,True\n3,3,0,0,10,False\n",
                b"A\nT\n",
            ),
        ):
            self.assertEqual(self.warned(None, "decode", stdin=data), text)

    def test_a_fourth_column_that_may_not_be_of_triples(self):
        pairs = b"position,source,length,symbol\n0,0,0,65\n1,0,0,66\n2,0,6,0\n"
        self.refused("ambiguous.*`write`", "decode", self.write("p.csv", pairs))
        self.assertEqual(self.warned(None, "decode", "--triples", "p.csv"), b"ABABABAB\0")
        triples = self.output("convert", "--triples", self.build_text(b"ABAB\0"))
        self.assertEqual(self.warned(None, "decode", stdin=triples), b"ABAB\0")

    def test_refusals(self):
        for data, cause in (
            (b"0\t65\t0\t+\t7\n", "line 1: "),
            (b"0\t65\t0\t+\n1\t0\t1\n", "line 2: expected a strand"),
            (b"0\t0\t97\t0\n1\t1\t98\t0\n", "phrase 1 copies"),
            (b"1\t0\t97\t0\n", "row numbers"),
            (b"position,source,length,way\n0,65,0,+\n1,0,1,-\n", "line 3: .*strand"),
            ("0\t97\t0\n".encode("utf-16"), "UTF-16"),
        ):
            self.refused(cause, "decode", self.write("p.tsv", data))


main()
