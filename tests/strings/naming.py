"""Genomes by a table, files by their base names, and the complement of a selection."""

import gzip
import os
import random
import subprocess

from commands import CommandTest, main

FILES = ["in/a.1.fasta.gz", "in/b.fa", "in/c.fna", "other/c.fa", "d e.fa"]
LINEAGES = ["L2", "=1", "L2", "7", "=1"]
SHARING = ["--sharing=5", "index"]


class Naming(CommandTest):
    def setUp(self):
        super().setUp()
        seeded = random.Random(1)
        self.contigs = [
            ["".join(seeded.choices("ACGT", k=seeded.randint(30, 90))) for _ in range(2)]
            for _ in FILES
        ]
        os.mkdir("in")
        os.mkdir("other")
        for number, name in enumerate(FILES):
            data = self.fasta(number, f"g{number}_")
            self.write(name, gzip.compress(data) if name.endswith(".gz") else data)
        self.build("--both-strands", *FILES)

    def fasta(self, number, prefix):
        contigs = enumerate(self.contigs[number])
        return "".join(f">{prefix}{i}\n{bases}\n" for i, bases in contigs).encode()

    def listing(self, option, *lines):
        return f"--{option}=" + self.write(option, "".join(f"{it}\n" for it in lines).encode())

    def files_of(self, *options):
        lines = self.output("convert", "--growth-by=file", *options, "index").decode().splitlines()
        return [line.split("\t")[0] for line in lines[1:]]

    def table(self, form="{}\t{}", *above):
        return self.listing("by-table", *above, *map(form.format, FILES, LINEAGES))

    def test_a_table_groups_as_the_names_would(self):
        named = b"".join(self.fasta(i, f"{it}#1#{i}_") for i, it in enumerate(LINEAGES))
        self.build("--both-strands", self.write("named.fa", named), index="named")
        for report in (["--sharing=5"], ["--sharing=5", "--pairs"], ["--sharing=5", "--each"]):
            self.assertEqual(
                self.output("convert", *report, self.table(), "index"),
                self.output("convert", *report, "--by=sample", "named"),
            )
        self.assertEqual(
            self.output("convert", "--growth", "--new=5", self.table(), "index"),
            self.output("convert", "--growth-by=sample", "--new=5", "named").replace(
                b"sample", b"group"
            ),
        )

    def test_its_labels_name_genomes(self):
        along = self.output("convert", "--along=7", self.table(), *SHARING)
        self.assertEqual({line.split()[0] for line in along.splitlines()}, {b"g3_0", b"g3_1"})
        by_label, by_files = (
            self.output("convert", self.listing("markers", *entries), self.table(), *SHARING)
            for entries in (["L2"], ["a.1", "c.fna"])
        )
        self.assertEqual(by_label, by_files)
        self.assertIn(b"g0_", by_label)

    def test_tables_as_users_save_them(self):
        clean = self.output("convert", "--each", self.table(), *SHARING)
        for form, *above in (
            ("{},{}",),
            ("{};{}\r",),
            ('"{}","{}"', '"Isolate","Lineage"'),
            ("{1}\t{0}", "lineage\tisolate"),
            ("{}\t{}\t\n", "\ufeffMy isolates", "", "Sample\tST"),
            ("{0}\t{1}\n{0}\t{1}", "# a remark"),
        ):
            with self.subTest(form):
                table = self.table(form, *above)
                self.assertEqual(self.output("convert", "--each", table, *SHARING), clean)
        rows = "".join(map("{}\t{}\n".format, FILES, LINEAGES)).encode()
        self.assertEqual(
            self.output("convert", "--each", "--by-table=-", *SHARING, stdin=rows), clean
        )

    def test_a_table_that_does_not_fit(self):
        rows = list(map("{}\t{}".format, FILES, LINEAGES))
        for cause, lines in (
            ("by-table: line 6: 'f.fa' is no string", [*rows, "f.fa\tL2"]),
            ("by-table: no row .* 'g1_0' of in/b.fa", rows[:1] + rows[2:]),
            ("by-table: no row .* 'g4_1' of d e.fa", [*rows[:4], "g4_0\tL2"]),
            ("line 6: 'g0_1' has a string that an earlier row", [*rows, "g0_1\tL3"]),
            *(("no row .* 'g4_0'", [*rows[:4], f"d e\t{it}"]) for it in ("", "NA", "nan", "#N/A")),
            ("line 1: it has 3 columns", [f"{row}\tx" for row in rows]),
            ("line 1: 'c' is ambiguous", ["c\tL1"]),
            ("by-table: empty", []),
        ):
            self.refused(cause, "convert", self.listing("by-table", *lines), *SHARING)
        self.refused("either", "convert", self.table(), "--by=file", *SHARING, status=2)
        self.refused("belongs to a report", "convert", self.table(), "index", status=2)
        self.refused("this same file", "convert", self.table(), "-fo", "by-table", *SHARING)

    def test_only_a_selected_genome_needs_a_row(self):
        table = self.listing("by-table", "a\tx", "b\ty", "c.fna\tx", "c.fa\tNA")
        each = self.output("convert", "--each", table, self.listing("select", "b", "a"), *SHARING)
        self.assertEqual([line.split()[0] for line in each.splitlines()], [b"genome", b"y", b"x"])

    def test_a_file_by_its_base_name(self):
        for entry, file in (
            *((it, FILES[0]) for it in ("a.1.fasta.gz", "a.1.fasta", "a.1", "a")),
            ("c.fna", FILES[2]),
            ("c.fa", FILES[3]),
            ("d e", FILES[4]),
        ):
            self.assertEqual(self.files_of(self.listing("select", entry)), [file])
            self.assertEqual(
                self.output("convert", f"--along={entry}", *SHARING),
                self.output("convert", f"--along={file}", *SHARING),
            )
        self.refused(
            "'c' is ambiguous.*whole path", "convert", self.listing("select", "c"), "index"
        )
        self.refused("more than one file is called 'c'", "convert", "--along=c", *SHARING)
        self.refused("'x y' is no", "convert", self.listing("select", "x y"), "index")
        self.refused("'x' is no", "convert", self.listing("select", "x\ty"), "index")
        for entry in ("in", "in/b", "a.1.fast", "fa", "elsewhere/b.fa"):
            self.refused("is no string", "convert", self.listing("select", entry), "index")

    def test_a_sample_comes_before_a_base_name_and_that_before_a_number(self):
        files = self.write("x.fa", b">x#1#a\nAC\n"), self.write("0.fa", b">x#2#a\nGT\n")
        self.build(*files)
        self.assertEqual(self.files_of(self.listing("select", "x")), list(files))
        self.assertEqual(self.files_of(self.listing("select", "0")), ["0.fa"])

    def test_the_heading_of_pandas_picks_no_string(self):
        self.refused("may be a string's number", "convert", self.listing("select", 0, "b"), "index")
        for numbers in (["00", "b"], [0, 2], [1, 0, "b"]):
            self.assertEqual(self.files_of(self.listing("select", *numbers)), FILES[:2])

    def test_up_to_four_suffixes_go(self):
        self.build(self.write("a.b.c.d.e.fa", b">x\nAC\n"))
        self.assertEqual(self.files_of(self.listing("select", "a.b")), ["a.b.c.d.e.fa"])
        self.refused("is no string", "convert", self.listing("select", "a"), "index")

    def test_exclusion_is_the_complement(self):
        excluded = self.listing("exclude", "b", "g4_0", "g1_1")
        rest = self.listing("select", *(f"g{it}" for it in "0_0 0_1 2_0 2_1 3_0 3_1 4_1".split()))
        for tool, *report in (["convert"], ["convert", "--sharing=5"], ["extract"]):
            self.assertEqual(
                self.output(tool, *report, excluded, "index"),
                self.output(tool, *report, rest, "index"),
            )
        chosen = self.listing("select", "c.fa", "b", "a")
        self.assertEqual(self.files_of(chosen, excluded), [FILES[3], FILES[0]])
        self.assertEqual(self.files_of(self.listing("exclude")), FILES)
        self.refused("line 1: 'f' is no string", "convert", self.listing("exclude", "f"), "index")
        everything = self.listing("exclude", *FILES)
        self.refused("the selection is empty", "convert", everything, "index", status=2)

    def test_quicktree_keeps_every_name_apart(self):
        names = [
            "a long name (of more than ten letters):1",
            "a long name (of more):2",
            "b",
            "c",
            "d",
        ]
        table = self.listing("by-table", *map("{}\t{}".format, FILES, names))
        self.output("convert", "--pairs", table, "-o", "matrix.phy", *SHARING)
        tree = subprocess.check_output(["quicktree", "-in", "m", "matrix.phy"], text=True)
        leaves = [line.rpartition(":")[0] for line in tree.splitlines() if line[0] not in "(:)"]
        unescaped = [leaf.encode().decode("unicode_escape") for leaf in leaves]
        self.assertCountEqual(unescaped, names)


main()
