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
            ("only one", "convert", "--count", "--stats"),
            ("only one", "dump", "--runs", "--json"),
            ("--count", "convert", "--cou"),
            ("'-x'", "convert", "-x"),
            ("'-é a.fa'", "build", "-q", "-é a.fa", "-o", "x"),
            ("'-é a.fa'", "build", "first.fa", "-é a.fa", "-o", "x"),
            ("only one.*--json", "convert", "--growth", "--json"),
            ("second", "convert", "index"),
            ("needs --primary", "build", "-oa", "--from", "divbwt"),
            ("does not apply", "build", "-oa", "--from", "text", "--collection"),
        ):
            self.refused(cause, *arguments, "index", status=2)

    def test_options_without_effect_are_pointed_out(self):
        self.build(self.write("a.fa", b">\nAC\n"))
        growth = self.warned("--stats is ignored", "convert", "--stats", "--growth", "index")
        self.assertEqual(growth, self.output("convert", "--growth", "index"))
        count = self.warned("--format is ignored", "convert", "--count", "--format=u40", "index")
        self.assertEqual(count, b"3\n")
        self.assertIn(b"only 2 of the 5", self.call("convert", "--threads=5", "index").stderr)
        self.assertNotIn(b"threads", self.call("convert", "--threads=2", "index").stderr)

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
