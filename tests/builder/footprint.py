"""The builder's word before memory runs out."""

import os
import random
import re
import resource
import subprocess
import unittest
from pathlib import Path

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
        lean = int(re.fullmatch(r"an index of only the links takes about (\d+) MB", advice)[1])
        self.assertLess(lean, int(needed))

        _, said = self.build_within(20, "--sections=links")
        self.assertEqual(re.search(WARNING, said)[1], str(lean))
        self.assertIn("fewer runs", said)

    def test_no_warning_with_room(self):
        self.assertEqual(self.build_within(1000), (0, ""))


def shapes():
    """The arguments and the input of builds whose peaks lie in different stages."""
    seeded = random.Random(1)

    def draw(size):
        return bytes(seeded.choices(b"ACGT", k=size))

    def fasta(strings):
        return b"".join(b">\n%b\n" % string for string in strings)

    left, right = draw(200), draw(200)
    alleles = fasta(left + b"CAG" * seeded.randint(1, 500) + right for _ in range(3000))
    tandem = fasta(draw(unit := seeded.randint(20, 400)) * (600 // unit) for _ in range(8000))
    genome = fasta([draw(1_000_000)])
    yield "--from=runs --collection --sections=links", b"97 400000\n0 400000\n"
    yield "--from=fasta --sections=links", alleles
    yield "--from=fasta --sections=links", tandem
    yield "--from=fasta --sections=links", genome
    yield "--from=fasta --sections=paper --forward", genome
    yield "--from=fasta --threads=64", genome


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space than any limit leaves")
class Ladders(CommandTest):
    def build_under(self, options, before=(), **how):
        """Whether it succeeds, and whether it warns first."""
        command = [*before, "r2z-build", "-q", "--threads=2", "--force", "-o", "new"]
        command += [*options.split(), "in"]
        process = subprocess.run(command, stderr=subprocess.PIPE, **how)
        said = process.stderr
        self.assertRegex(said, rb"\A(.*warning.* may use .*\n)?(.*out of memory.*\n)?\Z")
        return process.returncode == 0, b"warning" in said

    def test_limits_on_addresses(self):
        for number, (options, data) in enumerate(shapes()):
            self.write("in", data)
            kind = (resource.RLIMIT_AS, resource.RLIMIT_DATA)[number % 2]
            limit, enough = 12 * MEGABYTE, None
            while enough is None or limit < 2 * enough:
                succeeds, warns = self.build_under(
                    options, preexec_fn=lambda: resource.setrlimit(kind, (limit, limit))
                )
                enough = enough or (limit if succeeds else None)
                self.assertTrue(succeeds or warns, (options, limit))
                self.assertFalse(warns and enough and enough < limit * 2 / 3, (options, limit))
                limit = limit * 5 // 4

    def test_a_limit_on_resident_memory(self):
        """A folder stands in for the cgroups, so the limit is seen but not enforced."""
        os.mkdir("cgroups")
        mounted = ["unshare", "-m", "sh", "-c", 'mount --bind cgroups /sys/fs/cgroup && "$@"', "sh"]
        if subprocess.run([*mounted, "grep", "-q", "^0::", "/proc/self/cgroup"]).returncode != 0:
            self.skipTest("only root can mount")
        for options, data in shapes():
            self.write("in", data)
            self.build_under(options, ["time", "-f%M", "-opeak"])
            peak = 1024 * int(Path("peak").read_text())
            for share, warns in ((0.5, True), (0.9, True), (1.7, False)):
                self.write("cgroups/memory.high", b"%d\n" % (share * peak))
                self.assertEqual(
                    self.build_under(options, mounted), (True, warns), (options, share)
                )


main()
