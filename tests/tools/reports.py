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
                "r": 6,
                "z": 6,
                "n_per_z": 2.5,
                "r_per_z": 1.0,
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
        self.refused(
            "its sections are figures, symbols", "dump", "--section", "x", "index", status=2
        )

    def test_the_direction_is_said(self):
        self.write("a.bwt", b"annb$aa")
        self.assertRegex(
            self.call("build", "-o", "index", "a.bwt").stderr, b"reversed text; --forward"
        )
        self.assertRegex(
            self.call("convert", "-o", "parse", "index").stderr,
            rb"n 7, r 5, z 4, direction reversed, [\d.]+ s\n",
        )
        self.assertIn(b"--reverse", self.call("decode", "parse").stderr)
        self.assertNotIn(
            b"reversed", self.call("build", "--forward", "-o", "index", "a.bwt").stderr
        )
        self.assertRegex(self.output("dump", "index"), b"direction +forward")
        self.refused(
            "cannot run on a forward index", "convert", "--engine", "paper", "index", naming="index"
        )


main()
