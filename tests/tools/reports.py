"""The reports of the converter and of the dump."""

import json
from pathlib import Path

from commands import SAMPLES, CommandTest, main

EXAMPLE = b"ababaababbbbbc"
FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Reports(CommandTest):
    def test_count_and_stats(self):
        self.build_text(EXAMPLE)
        self.assertEqual(self.output("convert", "--count", "index"), b"6\n")
        self.output("convert", "--stats", "--json", "-o", "stats", "index")
        self.assertEqual(
            json.loads(Path("stats").read_text()),
            {
                "n": 15,
                "r_reversed": 6,
                "z": 6,
                "n_per_z": 2.5,
                "r_reversed_per_z": 1.0,
                "literals": 3,
                "longest": 4,
                "direction": "as given",
                "delta": 3.0,
                "delta_k": 1,
                "longest_repeat": 4,
                "histogram": [
                    {"min": 1, "max": 1, "count": 3},
                    {"min": 2, "max": 3, "count": 1},
                    {"min": 4, "max": 7, "count": 2},
                ],
            },
        )
        self.assertRegex(
            self.output("convert", "--stats", "index"),
            rb"(?s)z +6\n.* 1 +3 #{40}\n.* 4-7 +2 #{27}\n",
        )
        self.assertEqual(json.loads(self.output("convert", "--json", self.build_text(b"")))["z"], 0)

    def test_r_is_the_texts_own_or_has_another_name(self):
        for options, name, runs in ([], "r_reversed", 9), (["--forward"], "r", 4):
            self.build_text(b"abaababaabaababaababa", *options)
            for tool in "dump", "convert":
                figures = json.loads(self.output(tool, "--json", "index"))
                self.assertEqual(
                    {it: figures[it] for it in {"r", "r_reversed"} & {*figures}}, {name: runs}
                )
            for command in ["dump"], ["convert", "--stats"]:
                self.assertRegex(self.output(*command, "index").decode(), f"\\n{name} +{runs}\\n")
            self.assertIn(f", {name} {runs},".encode(), self.call("convert", "index").stderr)

    def test_v_stands_among_the_figures(self):
        self.build_text(b"mississippi", "--forward")
        self.assertEqual(
            json.loads(self.output("convert", "--json", "--lex-count", "index"))["v"], 8
        )
        self.assertIn(
            b"\nv          8\n", self.output("convert", "--stats", "--lex-count", "index")
        )
        self.refused("--forward", "convert", "--stats", "--lex-count", self.build_text(b"ab"))

    def test_each_report_says_what_it_is(self):
        self.build(self.write("a.fa", b">a\nGATTACA\n"))
        for options, triples in ((["--triples"], True), ([], False)):
            stats = self.output("convert", "--stats", *options, "index")
            self.assertEqual(b"triples" in stats, triples)
            stats = json.loads(self.output("convert", "--json", *options, "index"))
            self.assertEqual(stats.get("triples", False), triples)
        self.assertIn(b"reversed text", self.call("dump", "--runs", "index").stderr)
        self.assertIn(b"--names", self.call("dump", "--section=names", "index").stderr)
        self.assertEqual(self.call("dump", "--runs", self.build("--forward", "a.fa")).stderr, b"")

    def test_an_index_without_links(self):
        self.build_text(b"abaab", "--sections=paper")
        stats = json.loads(self.output("convert", "--json", "index"))
        self.assertEqual([stats[key] for key in ("delta", "delta_k", "longest_repeat")], [None] * 3)
        self.refused("r2z-build", "dump", "--section=links", "index", status=2)
        self.follow_advice("no links", "convert", "--distinct=3", "index")
        self.assertEqual(self.output("convert", "--distinct=3", "NEW.r2z"), b"k\tdistinct\n3\t3\n")

    def test_growth(self):
        self.build(self.write("a.fa", b">\nAAAC\n>\n>\nAAAC\n"))
        self.assertEqual(
            self.output("convert", "--growth", "index"),
            b"string\tlength\tphrases\ttotal\n0\t4\t4\t4\n1\t0\t1\t5\n2\t4\t2\t7\n",
        )
        self.refused(
            "needs a collection", "convert", "--growth", self.build_text(b"a"), naming="index"
        )

    def test_dump(self):
        self.build("--splits", "3", FMD)
        dump = json.loads(self.output("dump", "--json", "--verify", "index"))
        self.assertEqual(
            [dump[key] for key in ("n", "r", "sigma", "strings", "splits", "direction")],
            [21928, 2160, 6, 12, 3, "reversed"],
        )
        self.assertEqual(sum(row["count"] for row in dump["run_lengths"]), 2160)
        text = self.output("dump", "-", stdin=Path("index").read_bytes()).decode()
        for section in dump["sections"]:
            self.assertRegex(
                text,
                "{name} +{offset} +{size} .*{checksum}".format(**section),
            )
            self.assertRegex(
                self.output("dump", "--section", section["name"], "index"), rb"\A[\d\t\n]*\Z"
            )
        self.assertEqual(
            self.output("dump", "--section", "symbols", "index").split(),
            b"10 65 67 71 84 78".split(),
        )
        self.refused("but only figures, symbols", "dump", "--section", "x", "index", status=2)

    def test_the_direction_is_said(self):
        self.write("a.bwt", b"annb$aa")
        self.assertRegex(
            self.call("build", "-o", "index", "a.bwt").stderr, b"reversed text; --forward"
        )
        self.assertRegex(
            self.call("convert", "-o", "parse", "index").stderr,
            rb"n 7, r 5, z 4, direction reversed, [\d.]+ s\n",
        )
        self.assertIn(b"the option `reverse`", self.call("decode", "parse").stderr)
        self.assertNotIn(
            b"reversed", self.call("build", "--forward", "-fo", "index", "a.bwt").stderr
        )
        self.assertRegex(self.output("dump", "index"), b"direction +forward")
        self.refused(
            "cannot run on a forward index", "convert", "--engine", "paper", "index", naming="index"
        )


main()
