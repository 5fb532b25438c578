"""What r2z-slurm hands to sbatch, which a script stands in for. tests/slurm uses the real one."""

import gzip
import os
import re
import shutil
import subprocess
from pathlib import Path

from commands import ROOT, CommandTest, main, wait_until

SBATCH = """#!/bin/sh
echo "$*" >>submitted
case $* in *--clusters=*) echo '7;second' ;; *) echo 7 ;; esac
"""


class SlurmOptions(CommandTest):
    def submit(self, shards, *options, own=(), status=0, given=b"index"):
        """The options of each job that is submitted."""
        os.chmod(self.write("sbatch", SBATCH.encode()), 0o755)
        self.write("index", given), self.write("submitted", b"")
        result = subprocess.run(
            [ROOT / "tools/r2z-slurm", *own, str(shards), "index", "out", *options],
            env={**os.environ, "PATH": f".:{os.environ['PATH']}"},
            capture_output=True,
        )
        self.assertEqual(result.returncode, status, result.stderr)
        self.numbers = result.stdout.split()
        jobs = Path("submitted").read_text().splitlines()
        return [job.split(f" {ROOT}/")[0].split()[2:] for job in jobs]

    def test_options_are_combined(self):
        after = ["--dependency=afterok:7", "--kill-on-invalid-dep=yes"]
        for waiting in (["--dependency=afterok:3"], ["-d", "afterok:3"], ["-dafterok:3"]):
            self.assertEqual(
                self.submit(8, *waiting, "--mem", "8G", "--array=1-8%2", "--quiet", "--wait"),
                [
                    ["--mem", "8G", "--dependency=afterok:3", "--array=1-8%2"],
                    ["--mem", "8G", "--wait", *after],
                ],
            )
        self.assertEqual(
            self.submit(8, "-M", "first,second", own=["--throttle", "3"]),
            [["--clusters=first,second", "--array=1-8%3"], ["--clusters=second", *after]],
        )

    def test_only_the_shards_are_held_and_their_number_is_printed(self):
        for option in ("--hold", "-H"):
            shards, merge = self.submit(8, option)
            self.assertEqual(shards, ["--hold", "--array=1-8"])
            self.assertEqual(merge, ["--dependency=afterok:7", "--kill-on-invalid-dep=yes"])
            self.assertEqual(self.numbers, [b"7", b"7"])

    def test_the_jobs_find_the_tools_from_another_folder(self):
        for tool in ("r2z-convert", "r2z-merge"):
            os.symlink(shutil.which(tool), tool)
        self.submit(8, "--chdir=/")
        jobs = Path("submitted").read_text().splitlines()
        self.assertEqual(len(jobs), 2)
        for job in jobs:
            tool = Path(re.search(r"--as-\w+ (\S+)", job)[1])
            self.assertEqual(tool.parent, Path.cwd())

    def test_the_rest_are_refused(self):
        for options in (["--array=1-4"], ["-a", "0-7"], ["--wrap=true"], ["--test-only"], ["-d"]):
            self.assertEqual(self.submit(8, *options, status=1), [])

    def test_a_build_redoes_only_what_is_missing_or_has_changed(self):
        def submit(*own, status=0):
            return self.submit(3, own=["--build", *own], status=status, given=b"a\nb\nc\n")

        for name in "abc":
            self.write(name, b">\nA\n")
        self.assertEqual(submit("--both-strands")[0], ["--array=1-3"])
        self.write("out.parts/2-of-3", b"")
        self.assertEqual(submit("--both-strands", "--sections", "links")[0], ["--array=1,3"])
        self.assertEqual(submit(status=1), [])
        self.assertEqual(submit("--triples", status=2), [])
        self.write("b", b">\nAC\n")
        self.assertEqual(submit("--both-strands", status=1), [])
        self.assertEqual(self.submit(4, own=["--build"], status=1, given=b"a\nb\nc\n"), [])

    def test_any_list_that_the_builder_reads_shows_a_change(self):
        names = b"a", b"b b", b"c"
        for listed in (
            b'"a"\n"b b"\n"c"\n',
            b"\xef\xbb\xbfb b\r\n\r\n a \r\n# a remark\r\nc",
            gzip.compress(b"\n".join(names)),
        ):
            shutil.rmtree("out.parts", ignore_errors=True)
            for name in names:
                self.write(name.decode(), b">\nA\n")
            self.submit(3, own=["--build"], given=listed)
            self.write("out.parts/1-of-3", b"")
            self.assertEqual(self.submit(3, own=["--build"], given=listed)[0], ["--array=2-3"])
            before = os.stat("b b")
            wait_until(
                lambda: os.stat(self.write("b b", b">\nC\n")).st_ctime_ns != before.st_ctime_ns
            )
            os.utime("b b", ns=(before.st_atime_ns, before.st_mtime_ns))
            self.assertEqual(self.submit(3, own=["--build"], given=listed, status=1), [])
        self.assertEqual(self.submit(1, own=["--build"], given=b"absent", status=1), [])

    def test_an_output_that_exists_is_refused_before_any_job(self):
        self.write("out", b"mine")
        self.assertEqual(self.submit(2, status=1), [])
        for force in "-f", "--force":
            self.assertEqual(len(self.submit(2, own=[force])), 2)
            self.assertIn("--force", Path("submitted").read_text().splitlines()[1])

    def test_missing_parts_are_ranges(self):
        self.assertEqual(self.submit(2000)[0], ["--array=1-2000"])
        for shard in (1, 4, 6):
            self.write(f"out.parts/{shard}-of-2000", b"")
        self.assertEqual(self.submit(2000)[0], ["--array=2-3,5,7-2000"])
        for shard in range(2, 2001, 2):
            self.write(f"out.parts/{shard}-of-2000", b"")
        self.assertEqual(self.submit(2000)[0], ["--array=3-1999"])


main()
