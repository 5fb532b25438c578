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

    def right_or_refused(self, text, cause, data, *arguments):
        """Whether it gave the text. Otherwise it has been refused with that cause."""
        result = self.call("build", "-qo-", *arguments, self.write("a.bwt", data))
        if result.returncode == 0:
            self.assertEqual(self.text_of(*arguments, "a.bwt"), text, data)
        else:
            self.assertRegex(result.stderr.decode(), cause, data)
        return result.returncode == 0

    def test_a_final_line_break_is_no_symbol(self):
        for start, end in itertools.product((b"", b"\xef\xbb\xbf"), (b"", b"\n", b"\r\n", b"\r")):
            self.check_parse(self.typed(start + b"annb$aa" + end), ANANAB)
            self.write("a.bwt", start + b"TC$GA$TA" + end)
            self.assertEqual(self.text_of("--collection", "a.bwt"), b"GATT$AC$")
        self.check_parse(self.typed(b"$\n"), [])

    def test_a_final_line_break_that_is_a_symbol(self):
        for data in (b"a\0\n", b"a\1\n"):
            self.refused_input("final line break.*--order", self.write("a.bwt", data))
            self.check_parse(self.typed(data, "--order=first"), list(b"a\n"))
        self.check_parse(self.typed(b"ab\n", "--collection"), list(b"ab\n"), NEWLINE)
        self.check_parse(self.typed(b"\n", "--collection"), [NEWLINE], NEWLINE)

    def test_a_text_of_several_lines(self):
        text = LONGER.replace(b"d", b"\n") + b"\nz"
        self.write("a.bwt", rotations_bwt(text, True))
        self.refused_input("line break before its end.*--order", "a.bwt")
        self.assertEqual(self.text_of("--order=first", "a.bwt"), text)
        self.write("a.bwt", rotations_bwt(text, True) + b"\n")
        self.refused_input("not a BWT.*stray", "a.bwt", "--order=first")

    def test_stray_characters_are_never_symbols(self):
        for data, stray in (
            (b"%b \n", "last blank"),
            (b"%b\t", "last blank"),
            (b"  %b\n", "first blank"),
            (b"%b\n\n", "line break"),
            (b"\n%b\n", "line break"),
            (b"%b \r\n\r\n", "line break"),
            (b'"%b"\n', "quote"),
            (b"'%b'", "quote"),
            (b"`%b`\n", "quote"),
            (b"```\n%b\n```\n", "line break"),
            (b'("%b"),', "mark"),
            (b"%b.\n", "mark"),
            ("“%b”\n".encode(), "not ASCII"),
            ("‘%b’".encode("cp1252"), "not ASCII"),
            ("%b\u00a0\n".encode(), "not ASCII"),
            ("\u200b%b".encode(), "not ASCII"),
        ):
            for bwt, *options in thinned(
                ([b"ipssm$pissii"], [b"b$a"], [b"TC$GA$TA", "--collection"])
            ):
                self.write("a.bwt", data % bwt)
                self.refused_input(f"{stray}.*--order", "a.bwt", *options)
                self.refused_input(f"{stray}.*remove it", "a.bwt", "--order=first", *options)
        for data in (b"b'annb$aa'\n", b'[1] "annb$aa"\n'):
            self.refused_input("quote", self.write("a.bwt", data))
        for data, stray in ((b"TC#GA#TA ", "last blank"), (b"TC#GA#TA\n", "final line break")):
            self.refused_input(stray, self.write("a.bwt", data), "--collection")
        self.write("a.bwt", b"TC$G\nA$TA\n")
        self.refused_input("line break.*remove it", "a.bwt", "--collection", "--order=first")
        self.assertEqual(self.text_of("--order=first", self.write("a.bwt", b"ba$ \n")), b"a b")

    def test_ropebwts_line(self):
        for data, stray in (("“%s”", "0xe2"), ("%s\u00a0", "0xc2"), ("`%s`", "'`'")):
            self.write("a.txt", (data % "TC$GA$TA").encode())
            self.refused_input(stray, "a.txt", "--from=ropebwt")
        for data in (b"\n\tTC$GA$TA\t\n", b"\xef\xbb\xbfTC$GA$TA\n"):
            self.assertEqual(
                self.text_of("--from=ropebwt", self.write("a.txt", data)), b"GATT\nAC\n"
            )

    def test_ropebwts_order(self):
        self.write("a.bwt", b"CTN$GATTAGAG$G\n")
        self.assertEqual(self.text_of("--collection", "a.bwt"), b"TGGNAC$AGTGAT$")
        self.refused_input("not a BWT.*order", "a.bwt", "--collection", "--order=first")
        for end in (b"", b"\n"):
            self.write("a.bwt", b"NT$A$" + end)
            self.refused_input(
                "ambiguous.*--order first or --from ropebwt", "a.bwt", "--collection"
            )

    def test_lines_that_hold_a_dollar(self):
        self.write("a.bwt", b"tc$g\na$ta")
        self.refused_input("line break before its end", "a.bwt", "--collection")
        self.assertEqual(self.text_of("--collection", self.write("a.bwt", b"$a\n \n")), b" $\na\n")
        self.write("a.bwt", b"b$\n\na")
        self.assertEqual(self.text_of("--collection", "--order=byte", "a.bwt"), b"ab\n$\n")

    def test_newline_markers_that_became_crlf(self):
        self.write("a.bwt", b"TC\r\nGA\r\nTA")
        self.refused_input("carriage return", "a.bwt", "--collection")

    def test_no_read_set_is_misread(self):
        seeded = random.Random(1)
        outcomes = set()
        for count, n_sorts_as in itertools.product((1, 2, 3) * 5, (b"Z", b"N")):
            reads = [bytes(seeded.choices(b"ACGT", k=8)) for _ in range(count)]
            reads[0] = reads[0][:4] + b"N" + reads[0][4:]
            suffixes = sorted(
                (read[at:].replace(b"N", n_sorts_as), i, (b"$" + read)[at])
                for i, read in enumerate(reads)
                for at in range(len(read) + 1)
            )
            bwt, text = bytes(suffix[2] for suffix in suffixes), b"$".join(reads) + b"$"
            outcomes.add(self.right_or_refused(text, "--from ropebwt", bwt, "--collection"))
        self.assertEqual(outcomes, {False, True})

    def test_a_file_too_long_for_a_trial(self):
        count = 2**24
        self.write("a.bwt", b"T" * count + b"N$\n")  # of NTT...T
        self.refused_input("may be.*--order first or --from ropebwt", "a.bwt")
        self.write("a.bwt", b"T$" + b"T" * (count - 1) + b"N\n")
        tsv = self.parse("--order=first", "--forward", "a.bwt")
        self.assertEqual(tsv, b"0\t78\t0\n1\t84\t0\n2\t1\t%d\n" % (count - 1))

    def test_a_collection_with_spaces(self):
        self.write("a.bwt", b"aabbba   $baa $a")
        text = self.text_of("--collection", "--order", "first", "a.bwt")
        self.assertEqual(text, b"aabab a$b a b a$")
        self.refused_input("ambiguous.*--order first", "a.bwt", "--collection")
        self.assertEqual(self.text_of("--collection", "--order=byte", "a.bwt")[-1:], b" ")

    def test_either_place_of_the_dollar(self):
        self.check_parse(self.typed(b"oe bt$\n"), list(b"eb ot"))
        self.check_parse(self.typed(b"oe bt$", "--forward"), list(b"to be"))
        runs = self.output("dump", "--runs", "index")
        self.check_parse(self.parse("--from", "runs", "-", stdin=runs), list(b"eb ot"))
        texts = [bytes(text) for text in itertools.product(b" ab", repeat=4)]
        plain = {
            rotations_bwt(bytes(it), True)
            for k in range(5)
            for it in itertools.product(b"ab", repeat=k)
        }
        for text, first in thinned(itertools.product(texts, (False, True))):
            bwt = rotations_bwt(text, first)
            if not self.right_or_refused(text, "--order", bwt):
                order = "--order=first" if first else "--order=byte"
                taken = self.right_or_refused(text, "is a BWT without", bwt, order)
                self.assertEqual(taken, bwt.strip() not in plain, bwt)

    def test_refusals(self):
        for data, cause in (
            (b"annbaa", "no terminator.*--collection"),
            (b"a\1\1", "2 times"),
            (b"an$b$aa\n", "2 times.*--collection"),
            (b"a\0\0", "2 times"),
            (b"$ab", "reached 1 of 3 rows"),
            (b"", "empty"),
            ("annb$aa\r\n".encode("utf-16"), "UTF-16"),
            ("annb$aa\r\n".encode("utf-16-le"), "UTF-16"),
            ("éc$fa\n".encode(), "not ASCII"),
        ):
            self.refused_input(cause, self.write("typed.bwt", data))


class Spreadsheets(CommandTest):
    def check_runs(self, text, encoding="utf-8"):
        self.write("runs.csv", text.encode(encoding))
        self.assertEqual(self.text_of("runs.csv"), b"banana", text)

    def test_separators_and_line_ends(self):
        rows = ("{} {}", "{}\t{}", "{},{}", "{}; {};;", '"{}","{}"', "  {}   {}  ", "{}.0,{}.00")
        for row, encoding, end in thinned(
            itertools.product(rows, ("ascii", "utf-8-sig"), ("\n", "\r\n", "\r"))
        ):
            self.check_runs(end.join(row.format(*run) for run in RUNS), encoding)

    def test_utf16_is_refused(self):
        for encoding in ("utf-16", "utf-16-le", "utf-16-be"):
            self.refused_input("UTF-16", self.write("runs.csv", "97 1\n0 1\n".encode(encoding)))

    def test_titles_blank_lines_and_unmerged_runs(self):
        text = "Läufe für 2024\nsep=;\n\nsymbol;length\n"
        text += "97;1\n;\n110;1\n# note\n110;1\n#98;5\n98;1\n36;1\n97;2\n"
        for encoding in ("utf-8", "cp1252"):
            self.check_runs(text, encoding)

    def test_headers_place_the_columns(self):
        for header, row in (
            ('"","symbol","length"', '"{i}",{s},{n}'),
            ('"V1" "V2"', '"{i}" {s} {n}'),
            ("V1\tV2", "{i}\t{s}\t{n}"),
            ('"lengths" "values"', '"{i}" {n} {s}'),
            (",s,n", "{i},{s},{n}"),
            (",0,1", "{i},{s},{n}"),
            ("s n", "{s} {n}"),
            ("Length ,SYMBOL", "{n},{s}"),
            ('"Run length";"Character";', "{n};{s};"),
            ("#length\tsymbol", "{n}\t{s}"),
            ("# symbol and length", "{s} {n}"),
            ("Lengths of runs by symbol\nrun,symbol,length,note", "{i},{s},{n},x"),
        ):
            rows = [row.format(i=i, s=s, n=n) for i, (s, n) in enumerate(RUNS, 1)]
            self.check_runs("\n".join([header, *rows]))

    def test_exact_exponents(self):
        for length in (b"1e+05", b"1E5", b"1.0e5", b"1.000000000000000000e+05", b"1000000e-1"):
            self.write("a.runs", b"9.7e+01 %b\n0 1\n" % length)
            self.assertEqual(self.parse("a.runs"), b"0\t97\t0\n1\t0\t99999\n")
        self.write("a.runs", b"97 5e+09\n0 1\n")
        self.assertEqual(self.parse("a.runs"), b"0\t97\t0\n1\t0\t4999999999\n")
        parse = b"0\t97\t0\n1\t0\t99999\n1e+05\t0\t2e+05\n"
        self.assertEqual(self.output("decode", stdin=parse), b"a" * 300000)

    def test_joined_files(self):
        data = b"".join(("%d,%d\r\n" % run).encode("utf-8-sig") for run in RUNS)
        self.check_parse(self.parse(self.write("runs.csv", data)), ANANAB)

    def test_the_largest_symbol(self):
        self.check_parse(
            self.parse(self.write("a.runs", b"%d 2\n5 1\n" % (2**64 - 1))), [2**64 - 1] * 2
        )

    def test_errors_give_the_line(self):
        for line, cause in (
            (b"98 0", "length zero"),
            (b"98 -1", "'-1'"),
            (b"98", "length is missing"),
            (b"98 1 1", "3 cells.*row numbers"),
            (b"98 1.000", "'1.000'.*thousands"),
            (b'98,"1,000"', "'1,000'.*thousands"),
            (b"98,1,000", "thousands"),
            (b"b 1", "'b'"),
            (b"98 1e", "'1e'"),
            (b"98 1.5e0", "an exact"),
            (b"98 1.23457e+08", "an exact"),
            (b"98 1e20", "overflow"),
            (b"total 7", "'total'"),
            (b"98 %d" % 2**64, "overflow"),
            (b"98 %d" % (2**48 - 1), "2\\^48"),
            (b"9" * 5000, "4096"),
            (b"\0", "zero byte"),
        ):
            self.refused_input("line 3: .*" + cause, self.write("bad.runs", b"97 1\r\n\r\n" + line))
        cells = ("a 1", "-97 1", "97 x", "NaN 1", "#N/A,1", "about 97;1", "#DIV/0!,1", "９７\t1")
        for line in map(str.encode, cells):
            self.refused_input("line 1: ", self.write("bad.runs", line + b"\n0 1\n"))
        for cause, data in (
            ("line 3: .*more than the header", b"symbol,length\n97,1\n98,1,000\n"),
            ("one value", b"#symbol 0 0\n#symbol 1 5\n#symbol 2 5\n1 1\n2 1\n0 1"),
            ("line 2: no #symbol", b"#symbol 0 0\n1 1\n0 1"),
        ):
            self.refused_input(cause, self.write("bad.runs", data))


main()
