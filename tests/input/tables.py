"""Lists, selections and regions as R, pandas and spreadsheets save them, and as r2z prints them."""

import csv
import io
from pathlib import Path

from commands import CommandTest, main, thinned

NAMES = [
    *("#a", "#", "# b", "E coli", " c ", "d,e", "f;1", "g 1", '"h"', 'i"j', "=k", "-", "@l", ">m"),
    *("name", "track", "chrom", "n\\x41", "o\x1b", "p\tq", "{r}", "s:1-2", "7e3", "é", ","),
]


def saved_forms(heading, values):
    """One column, in the ways that R's write.table and write.csv, pandas and a sheet save it."""
    for header, row in (
        ("", '"{v}"'),
        ('"x"\n', '"{v}"'),
        ('"V1"\n', '"{v}"'),
        ('"x"\n', '"{i}" "{v}"'),
        ('"","x"\n', '"{i}","{v}"'),
        ('"V1"\n', '"{i}"\t"{v}"'),
        (f'"","{heading}"\n', '"{i}","{v}"'),
        (f'"";"{heading}"\n', '"{i}";"{v}"'),
        (",0\n", "{i},{v}"),
        (f"\t{heading}\n", "{i}\t{v}"),
        (f"\ufeff{heading.upper()}\r\n", "{v}\r"),
        ("# mine\n\n", "\t{v} \n#not this"),
        ("", "{v},\n,"),
    ):
        rows = (row.format(i=i, v=value) for i, value in enumerate(values, 1))
        yield (header + "".join(f"{row}\n" for row in rows)).encode()


class SavedColumns(CommandTest):
    def setUp(self):
        super().setUp()
        self.build(self.write("a 1.fa", b">a\nGAT\n"), self.write("b.fa", b">b\nCC\n"))

    def test_a_list(self):
        for data in thinned(saved_forms("path", ["b.fa", "a 1.fa"])):
            self.assertEqual(self.text_of("--list", self.write("list", data)), b"CC\nGAT\n", data)

    def test_a_selection_and_regions(self):
        for data in thinned(saved_forms("name", ["b", "a"])):
            for option in ("--select", "-r"):
                output = self.warned(None, "extract", option, self.write("list", data), "index")
                self.assertEqual(output, b">b\nCC\n>a\nGAT\n", data)

    def test_a_list_of_names_and_paths(self):
        for data in (b"b\tb.fa\n", b"b b.fa\n", b"b,b.fa\n", b"b.fa b.fa\n", b"id,path\nb,b.fa\n"):
            self.refused_input(
                "2 columns, such as a name and a path", self.write("l", data), "--list"
            )

    def test_no_entry_is_dropped_unseen(self):
        for data in (b"\ttypo\n\tb\n", b"typo\nb\n", b"a b\n", b"a,b\n", b"a\tb\n", b"0 3\n"):
            for option in ("--select", "-r"):
                self.refused("list: line 1: ", "extract", option, self.write("list", data), "index")
        self.refused_input(
            "line 1: c 2.fa: cannot", self.write("list", b"\tc 2.fa\n\tb.fa"), "--list"
        )

    def test_only_a_header_of_several_cells_gives_the_separator(self):
        self.build(self.write("c.fa", b">c,7\nTT\n"))
        for data in b";name\n1;c,7\n", b'"name"\n"1" "c,7"\n':
            self.assertEqual(self.output("extract", "-r-", "index", stdin=data), b">c,7\nTT\n")

    def test_tabs_around_a_cell_are_blanks_where_they_part_no_cells(self):
        self.write("a.bwt", b"AA$$")
        for row in "\tx_1", "x\t_1", '\t"x"\t_\t1', '"x" \t_1':
            for separator in ",; ":
                table = f"name_length\n{row}\ny_1\n".replace("_", separator)
                self.build("--collection", "--names=-", "a.bwt", stdin=table.encode())
                self.assertEqual(self.output("dump", "--names", "index"), b"x\t1\ny\t1\n", table)

    def test_an_indented_empty_row_is_skipped(self):
        self.write("a.bwt", b"AA$$")
        for empty in b";", b",,", b'""':
            data = b"\tb\n\t%b\n\ta\n" % empty
            for option in "--select=-", "-r-":
                output = self.output("extract", option, "index", stdin=data)
                self.assertEqual(output, b">b\nCC\n>a\nGAT\n")
            self.build("--collection", "--names=-", "a.bwt", index="named", stdin=data)
            self.assertEqual(self.output("dump", "--names", "named"), b"b\t1\na\t1\n")

    def test_a_table_with_further_columns(self):
        self.write("list", b"Resistant isolates\n\nyear,isolate\n2019,b\n")
        self.assertEqual(self.output("extract", "--select=list", "index"), b">b\nCC\n")


class PrintedNames(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.bwt", b"A" * len(NAMES) + b"$" * len(NAMES))
        cells = ("".join(f"\\x{byte:02x}" for byte in name.encode()) for name in NAMES)
        self.build(
            "--collection", "--forward", "--names=-", "a.bwt", stdin="\n".join(cells).encode()
        )
        self.fasta = "".join(f">{name}\nA\n" for name in NAMES).encode()
        self.listed = self.output("dump", "--names", "index")
        self.cells = [line.split(b"\t")[0] for line in self.listed.splitlines()]

    def test_they_name_strings_again(self):
        self.assertEqual(self.output("extract", "index"), self.fasta)
        table = io.StringIO()
        csv.writer(table).writerows([("name", "length"), *((it.decode(), 1) for it in self.cells)])
        growth = self.output("convert", "--growth-by=name", "index")
        for data in (self.listed, growth, table.getvalue().encode()):
            self.write("list", data)
            again = self.output(
                "build", "--collection", "--forward", "--names=list", "-o-", "a.bwt"
            )
            self.assertEqual(again, Path("index").read_bytes())
            for option in ("--select=list", "-rlist"):
                self.assertEqual(self.output("extract", option, "index"), self.fasta)

    def test_each_reads_back_alone(self):
        for name, cell in thinned(zip(NAMES, self.cells)):
            whole, ranged = (f">{name}{end}\nA\n".encode() for end in ("", ":1-1"))
            self.assertEqual(self.output("extract", "index", "--", cell), whole)
            for written in (cell, *[name.encode()] * ("\t" not in name)):
                for option, data, expected in (
                    ("--select=-", written, whole),
                    ("-r-", written, whole),
                    ("-r-", written + b":1-1", ranged),
                    ("-r-", cell + b"\t0\t1", ranged),
                ):
                    self.assertEqual(self.output("extract", option, "index", stdin=data), expected)

    def test_files_read_back(self):
        paths = [
            self.write(name, b">s%d\nA\n" % i) for i, name in enumerate(('#a "b".fa', "=c,d.fa "))
        ]
        self.build(*paths, index="files")
        lines = self.output("dump", "--files", "files").splitlines()
        cells = b"\n".join(line.split(b"\t")[2] for line in lines)
        for data in (cells, "\n".join(paths).encode()):
            self.assertEqual(
                self.output("build", "-o-", "--list=-", stdin=data), Path("files").read_bytes()
            )
            self.assertEqual(
                self.output("extract", "--select=-", "files", stdin=data), b">s0\nA\n>s1\nA\n"
            )


main()
