"""Files as people type and save them give the clean file's parse, or name the cause."""

import itertools
import random

from commands import NEWLINE, CommandTest, main, thinned

RUNS = [(97, 1), (110, 2), (98, 1), (36, 1), (97, 2)]
ANANAB = list(b"ananab")
LONGER = bytes(random.Random(1).choices(b"abcd", k=1000))


def rotations_bwt(text, dollar_first):
    cycle = text + b"$"
    rotations = [cycle[i:] + cycle[:i] for i in range(len(cycle))]
    return bytes(
        row[-1]
        for row in sorted(
            rotations, key=lambda row: row.replace(b"$", b"\0") if dollar_first else row
        )
    )


class TypedBwts(CommandTest):
    def typed(self, data, *arguments):
        return self.parse("--from", "bwt", *arguments, "-", stdin=data)

    def test_a_final_line_break_is_no_row(self):
        for start, end in itertools.product((b"", b"\xef\xbb\xbf"), (b"", b"\n", b"\r\n", b"\r")):
            self.check_parse(self.typed(start + b"annb$aa" + end), ANANAB)
        self.check_parse(self.typed(b"$\n"), [])
        self.check_parse(self.typed(b"TC$GA$TA\n", "--collection"), list(b"TTAG$CA$"), ord("$"))

    def test_a_final_line_break_that_is_a_row(self):
        self.check_parse(self.typed(b"a\0\n"), list(b"a\n"))
        self.check_parse(self.typed(b"a\1\n"), list(b"a\n"))
        self.check_parse(self.typed(b"ab\n", "--collection"), list(b"ab\n"), NEWLINE)
        self.check_parse(self.typed(b"$a\n", "--collection"), list(b"$a\n"), NEWLINE)
        self.check_parse(self.typed(rotations_bwt(b"a\nb\na", True)), list(b"a\nb\na"))

    def test_a_second_line_break_is_pointed_out(self):
        result = self.call("build", "--from", "bwt", "-o", "index", "-", stdin=b"annb$aa\n\n")
        self.assertIn(b"final line break is read as a row", result.stderr)

    def test_stray_characters(self):
        for data, stray in (
            (b"%b \n", "final space"),
            (b"%b\t", "final tab"),
            (b"%b\n\n", "final line break"),
            (b"%b \r\n\r\n", "final "),
            (b'"%b"\n', "quote"),
            (b"'%b'", "quote"),
            (b"`%b`\n", "backtick"),
            (b"```\n%b\n```\n", "backtick"),
            (b"b'%b'\n", "quote"),
            (b'[1] "%b"\n', "quote"),
            (b'("%b"),', "bracket"),
            ("“%b”\n".encode(), "curly quote"),
            ("‘%b’".encode("cp1252"), "curly quote"),
            ("%b\u00a0\n".encode(), "no-break space"),
            ("\u200b%b".encode(), "zero-width"),
        ):
            for bwt in thinned((b"ard$rcaaaabb", b"ipssm$pissii", b"b$a")):
                result = self.call("build", "-qo-", self.write("a.bwt", data % bwt))
                self.assertIn(stray, result.stderr.decode().partition("\n")[0], data % bwt)
            self.write("a.bwt", data % rotations_bwt(LONGER, True))
            self.assertEqual(self.text_of("a.bwt", warning=f"{stray}.*left out"), LONGER)
        self.write("a.bwt", b"  annb$aa\n")
        self.assertEqual(self.text_of("--order=first", "a.bwt", warning="first space"), b"banana  ")
        self.assertEqual(self.text_of(self.write("a.bwt", b"ba$ \n")), b"a b")

    def test_stray_characters_are_named_before_other_causes(self):
        self.refused_input("ambiguous: its final space.*--order", self.write("a.bwt", b"b$a  "))
        self.text_of(self.write("a.bwt", "oe\u00a0bt$\n".encode()), warning="no-break space")
        self.refused_input("not a BWT.*curly quote", self.write("a.bwt", "$a’b".encode()))
        for data, stray in (("“%s”", "a curly quote"), ("%s\u00a0", "a no-break"), ("`%s`", "'`'")):
            self.write("a.txt", (data % "TC$GA$TA").encode())
            self.refused_input(stray, "a.txt", "--from=ropebwt")
        self.write("a.txt", b"\n\tTC$GA$TA\t\n")
        self.assertEqual(self.text_of("--from=ropebwt", "a.txt"), b"GATT\nAC\n")

    def test_ropebwts_order(self):
        self.write("a.bwt", b"CTN$GATTAGAG$G\n")
        self.assertEqual(self.text_of("--collection", "a.bwt"), b"TGGNAC$AGTGAT$")
        for order in ("first", "byte"):
            text = self.text_of("--collection", "--order", order, "a.bwt", warning="--from ropebwt")
            self.assertEqual(text, b"TGGNAC$AGTGAT$")
        self.write("a.bwt", b"NT$A$\n")
        self.refused_input("ambiguous.*--order first or --from ropebwt", "a.bwt", "--collection")

    def test_ropebwts_output_with_a_byte_order_mark(self):
        self.write("a.txt", b"\xef\xbb\xbfCTN$GATTAGAG$G\n")
        self.assertEqual(self.text_of("--from", "ropebwt", "a.txt"), b"TGGNAC\nAGTGAT\n")

    def test_newline_markers_that_became_crlf(self):
        self.write("a.bwt", b"TC\r\nGA\r\nTA")
        result = self.call("build", "--collection", "-o", "index", "a.bwt")
        self.assertIn(b"carriage return before each line feed", result.stderr)

    def test_no_read_set_is_misread(self):
        seeded = random.Random(1)
        outcomes = set()
        for count in (1, 2, 3) * 8:
            reads = [bytes(seeded.choices(b"ACGT", k=8)) for _ in range(count)]
            reads[0] = reads[0][:4] + b"N" + reads[0][4:]
            suffixes = sorted(
                (read[at:].replace(b"N", b"Z"), i, (b"$" + read)[at])
                for i, read in enumerate(reads)
                for at in range(len(read) + 1)
            )
            self.write("a.bwt", bytes(suffix[2] for suffix in suffixes) + b"\n")
            result = self.call("build", "--collection", "-o-", "a.bwt")
            outcomes.add(result.returncode)
            if result.returncode == 0:
                self.assertEqual(self.text_of("--collection", "a.bwt"), b"$".join(reads) + b"$")
            else:
                self.assertIn(b"--from ropebwt", result.stderr)
        self.assertEqual(outcomes, {0, 1})

    def test_a_collection_with_spaces(self):
        self.write("a.bwt", b"aabbba   $baa $a")
        text = self.text_of("--collection", "--order", "first", "a.bwt")
        self.assertEqual(text, b"aabab a$b a b a$")
        self.refused_input("ambiguous.*--order first", "a.bwt", "--collection")
        self.text_of("--collection", "--order", "byte", "a.bwt", warning="is the space")
        for data in (b"\xef\xbb\xbf%b\r\n", b"%b\n\n", b" %b \n"):
            self.write("a.bwt", data % b"TC$GA$TA")
            self.assertEqual(self.text_of("--collection", "a.bwt"), b"GATT$AC$")

    def test_either_place_of_the_dollar(self):
        self.check_parse(self.typed(b"oe bt$\n"), list(b"eb ot"))
        self.check_parse(self.typed(b"oe bt$", "--forward"), list(b"to be"))
        runs = self.output("dump", "--runs", "index")
        self.check_parse(self.parse("--from", "runs", "-", stdin=runs), list(b"eb ot"))
        texts = [bytes(text) for text in itertools.product(b" ab", repeat=4)]
        both = set.intersection(
            *(
                {rotations_bwt(text, first) for text in texts if b" " in text}
                for first in (False, True)
            )
        )
        self.assertTrue(both)
        for text, first in thinned(itertools.product(texts, (False, True))):
            bwt = rotations_bwt(text, first)
            order = ["--order", "first" if first else "byte"] if bwt in both else []
            if order:
                self.refused_input("ambiguous.*--order", self.write("typed.bwt", bwt))
            self.check_parse(self.typed(bwt, "--forward", *order), list(text))

    def test_refusals(self):
        for data, cause in (
            (b"annbaa", "no terminator"),
            (b"an$b$aa", "2 times.*--collection"),
            (b"a\0\0", "2 times"),
            (b"$ab", "reached 1 of 3 rows"),
            (b"an\nnb$aa\n", "line breaks"),
            ("annb$aa\r\n".encode("utf-16"), "UTF-16"),
            ("annb$aa\r\n".encode("utf-16-le"), "UTF-16"),
            ("éc$fa\n".encode(), "UTF-8 text.*each character"),
        ):
            self.refused_input(cause, self.write("typed.bwt", data))


class Spreadsheets(CommandTest):
    def test_separators_encodings_and_line_ends(self):
        rows = ("{} {}", "{}\t{}", "{},{}", "{}; {};;", '"{}","{}"', "  {}   {}  ", "{}.0,{}.00")
        encodings = ("ascii", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")
        for row, encoding, end in thinned(itertools.product(rows, encodings, ("\n", "\r\n", "\r"))):
            text = end.join(row.format(*run) for run in RUNS)
            self.check_parse(self.parse(self.write("runs.csv", text.encode(encoding))), ANANAB)

    def test_titles_blank_lines_and_unmerged_runs(self):
        text = "Läufe für 2024\nsep=;\n\nsymbol;length\n"
        text += "97;1\n;\n110;1\n# note\n110;1\n98;1\n36;1\n97;2\n```\n\x1a"
        for encoding in ("utf-8", "cp1252", "utf-16"):
            self.check_parse(self.parse(self.write("runs.csv", text.encode(encoding))), ANANAB)

    def test_exact_exponents(self):
        for length in (b"1e+05", b"1E5", b"1.0e5", b"1.000000000000000000e+05", b"1000000e-1"):
            self.write("a.runs", b"9.7e+01 %b\n0 1\n" % length)
            self.assertEqual(self.parse("a.runs"), b"0\t97\t0\n1\t0\t99999\n")
        parse = b"0\t97\t0\n1\t0\t99999\n1e+05\t0\t2e+05\n"
        self.assertEqual(self.output("decode", stdin=parse), b"a" * 300000)

    def test_row_names(self):
        for table in (b'"","symbol","length"\n"1",97,1\n"2",0,1\n', b",s,n\n0,97,1\n1,0,1\n"):
            self.refused_input("line 2: .*row names", self.write("a.csv", table))
        self.refused("line 1: .*row names", "decode", "--format=tsv", stdin=b"1\t0\t97\t0\n")

    def test_joined_files(self):
        for encoding in ("utf-8-sig", "utf-16"):
            data = b"".join(("%d,%d\r\n" % run).encode(encoding) for run in RUNS)
            self.check_parse(self.parse(self.write("runs.csv", data)), ANANAB)

    def test_swapped_columns(self):
        for header in (b"length,symbol", b'"Run length";"Character";', b"len sym"):
            self.refused_input("line 1: .*swapped", self.write("a.csv", header + b"\n1,97\n1,1\n"))
        self.write("a.csv", b"Lengths of runs by symbol\nsymbol,length\n97,1\n0,1\n")
        self.assertEqual(self.text_of("a.csv"), b"a")

    def test_the_largest_symbol(self):
        self.check_parse(
            self.parse(self.write("a.runs", b"%d 2\n5 1\n" % (2**64 - 1))), [2**64 - 1] * 2
        )

    def test_errors_give_the_line(self):
        for line, cause in (
            (b"98 0", "length zero"),
            (b"98 -1", "expected"),
            (b"98", "expected"),
            (b"98 1 1", "expected.*row names"),
            (b"98 1.000", "expected.*'1.000'.*thousands"),
            (b'98,"1,000"', "expected.*3 numbers.*thousands"),
            (b"b 1", "expected.*'b'"),
            (b"98 1e", "expected"),
            (b"98 1.5e0", "fraction"),
            (b"98 1.23457e+08", "rounded"),
            (b"98 1e20", "overflow"),
            (b"total 7", "expected"),
            (b"98 %d" % 2**64, "overflow"),
            (b"98 %d" % (2**48 - 1), "2\\^48"),
            (b"9" * 5000, "4096"),
            (b"\0", "zero byte"),
        ):
            self.refused_input("line 3: .*" + cause, self.write("bad.runs", b"97 1\r\n\r\n" + line))
        cells = ("a 1", "-97 1", "97 x", "NaN 1", "n/a,1", "about 97;1", "#DIV/0!,1", "９７\t1")
        for line in map(str.encode, cells):
            self.refused_input("line 1: ", self.write("bad.runs", line + b"\n0 1\n"))
        self.refused_input(
            "one value",
            self.write("bad.runs", b"#symbol 0 0\n#symbol 1 5\n#symbol 2 5\n1 1\n2 1\n0 1"),
        )
        self.refused_input("line 2: no #symbol", self.write("bad.runs", b"#symbol 0 0\n1 1\n0 1"))


main()
