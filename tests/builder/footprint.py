"""The builder's word before memory runs out."""

import random
import re
import resource
import unittest

from commands import SANITIZED, CommandTest, main

MEGABYTE = 10**6
WARNING = r"warning: bwt.runs: its index takes about (\d+) MB .* may use (\d+) MB; (.*)\n"


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space than any limit leaves")
class Footprint(CommandTest):
    def setUp(self):
        super().setUp()
        bases = bytes(random.Random(1).choices(b"ACGT", k=2_000_000))
        index = self.build_text(bases, "--sections=links")
        self.write("bwt.runs", self.output("dump", "--runs", index))

    def build_within(self, megabytes, *options):
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MEGABYTE,) * 2)

        arguments = ["-q", "--threads=1", "-o", "new", *options, "bwt.runs"]
        result = self.call("build", *arguments, preexec_fn=limit)
        return result.returncode, result.stderr.decode()

    def test_the_warning_comes_first_with_both_figures_and_advice(self):
        status, said = self.build_within(20)
        self.assertEqual(status, 1)
        needed, limit, advice = re.match("r2z-build: " + WARNING, said).groups()
        self.assertEqual(limit, "20")
        self.assertRegex(said.splitlines()[1], "memory")
        lean = int(re.fullmatch(r"--sections links takes about (\d+) MB", advice)[1])
        self.assertLess(lean, int(needed))

        _, said = self.build_within(20, "--sections=links")
        self.assertEqual(re.search(WARNING, said)[1], str(lean))
        self.assertIn("fewer runs", said)

    def test_no_warning_with_room(self):
        self.assertEqual(self.build_within(1000), (0, ""))


main()
