"""Help, versions, and mistakes on the command line."""

import os

from commands import CommandTest, main

TOOLS = ("build", "convert", "decode", "dump", "extract", "merge")


class Usage(CommandTest):
    def test_help_and_version(self):
        for tool in TOOLS:
            self.assertRegex(
                self.output(tool, "--version").decode(), rf"^r2z-{tool} \d+\.\d+\.\d+\n$"
            )
            self.assertIn(f"usage: r2z-{tool}".encode(), self.output(tool, "-h"))
            self.refused("the options are.* --help", tool, "--hlep", "x", status=2)
            self.refused(
                "cannot open", tool, *["-o", "out"] * (tool == "build"), "absent", naming="absent"
            )

    def test_mistakes(self):
        self.build_text(b"abc")
        for cause, *arguments in (
            ("text, fasta, bwt, runs, fmd", "build", "--from", "fdm"),
            ("tsv, lz77, u64", "convert", "--format", "x"),
            ("move, paper", "convert", "--engine", "x"),
            ("-o INDEX is required", "build"),
            ("too small", "convert", "--threads", "0"),
            ("1 to 1024", "convert", "--threads", "1025"),
            ("1 to 4096", "build", "-oa", "--splits", "4097"),
            ("invalid", "build", "-oa", "--splits", "2x"),
            ("K/N", "convert", "--shard", "1"),
            ("too large", "convert", "--shard", "3/2"),
            ("only one", "dump", "--runs", "--json"),
            ("--count", "convert", "--cou"),
            ("'-x'", "convert", "-x"),
            ("'-é a.fa'", "build", "-q", "-é a.fa", "-o", "x"),
            ("'-é a.fa'", "build", "first.fa", "-é a.fa", "-o", "x"),
            ("second", "convert", "index"),
            ("--growth; give --growth-by", "convert", "--growth", "--by=name"),
            ("--by does not go with --count\n", "convert", "--count", "--by=name"),
            ("--primary", "build", "-oa", "--from", "divbwt"),
            ("does not apply", "build", "-oa", "--from", "text", "--collection"),
        ):
            self.refused(cause, *arguments, "index", status=2)

    def test_an_option_is_heeded_or_is_a_mistake(self):
        self.build("--both-strands", "--forward", self.write("a.fa", b">s#1#a\nAC\n"))
        self.write("list", b"s\n")
        self.write("none", b"")
        self.write("table", b"s\ts#1\n")
        chosen = "--select=list --exclude=none"
        parsing, kmers = f"{chosen} --triples --engine=induction", f"{chosen} --acgt"
        sharing = "--by=name --by-table=table --along=s#1 --pairs --each --markers=list"
        heeded = {
            "": f"{parsing} --format=tsv --leftmost",
            "--count": parsing,
            "--stats": f"{parsing} --json --lex-count",
            "--json": f"{parsing} --stats --lex-count",
            "--lex-count": "--stats --json",
            "--growth": f"{parsing} --growth-by=name --by-table=table --new=3",
            "--new=3": f"{kmers} --growth --growth-by=name",
            "--sharing=3": f"{kmers} {sharing}",
            "--distinct=3": "--acgt",
        }
        others = f"{heeded['']} {kmers} {sharing} --allow=1 --growth-by=name".split()
        for report, options in heeded.items():
            for option in {*others, *(heeded if report else [])} - {report, ""}:
                given = [*report.split(), option, "index"]
                if option in options.split() or (not report and "growth" in option):
                    self.warned(None, "convert", *given)
                else:
                    self.refused("does not go with|belongs to a", "convert", *given, status=2)
        for cause, *given in (
            ("give it to r2z-merge", "--shard=1/1", "--format=tsv"),
            ("--each does not go with", "--sharing=3", "--pairs", "--each"),
            ("tsv or phylip", "--sharing=3", "--pairs", "--format=lz77"),
            ("phylip belongs to", "--format=phylip"),
            ("only induction", "--growth", "--new=3", "--engine=move"),
            ("holds both strands", "--new=3", "--one-strand"),
        ):
            self.refused(cause, "convert", *given, "index", status=2)

    def test_a_single_value_is_the_last(self):
        twice = self.output("convert", "--format=u32", "--format=tsv", self.build_text(b"abab"))
        self.assertEqual(twice, self.output("convert", "index"))

    def test_threads_that_stay_idle_are_noted(self):
        self.build_text(b"abab")
        self.assertIn(b"only 2 of the 5", self.call("convert", "--threads=5", "index").stderr)
        self.assertNotIn(b"threads", self.call("convert", "--threads=2", "index").stderr)

    def test_notes_on_figures_that_could_be_mistaken(self):
        self.build("--forward", stdin=b">a\nGATTACA\n", index="one")
        self.build("--forward", "--both-strands", stdin=b">a\nGATTACA\n")
        self.assertIn(b"both strands", self.call("convert", "--lex-count", "index").stderr)
        self.assertNotIn(b"both strands", self.call("convert", "--lex-count", "one").stderr)
        self.build(stdin=b">a\nGATTACA\n")
        for section, note in ("files", b"--names lists"), ("max-value", b"the paper's M"):
            self.assertIn(note, self.call("dump", f"--section={section}", "index").stderr)
            self.assertNotIn(note, self.call("dump", "--section=links", "index").stderr)

    def test_standard_input_stands_in_for_a_file(self):
        index = self.output("build", "--from", "text", "-o", "-", stdin=b"abab")
        self.assertEqual(self.output("decode", stdin=self.output("convert", stdin=index)), b"abab")
        self.assertIn(b"checksums: ok", self.output("dump", stdin=index))
        self.refused("no file", "merge", status=2)

    def test_names_stay_text(self):
        result = self.call("dump", os.fsdecode(b"a\nb\x1b[0m\xff%s\xc3\xa9"))
        self.assertEqual(
            result.stderr.decode(),
            "r2z-dump: a\\x0ab\\x1b[0m\\xff%sé: cannot open: No such file or directory\n",
        )
        self.refused("'é\\\\x1b' is a second", "dump", "a", "é\x1b", status=2)
        self.refused("File name too long", "dump", "x" * 5000)


main()
