"""Awkward outputs: links, devices, pipes, descriptors and full disks."""

import fcntl
import os
import random
import resource
import select
import signal
import stat
import subprocess
from pathlib import Path

from commands import LONG_RUN, SAMPLES, CommandTest, main, noise

FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Outputs(CommandTest):
    def test_the_path_is_checked_before_the_work(self):
        os.mkdir("folder")
        os.mkfifo("endless.runs")  # which nobody writes
        for path in ("absent/out", "folder", "endless.runs/out", "x" * 300, ""):
            self.refused("cannot (create|write)", "build", "-o", path, "endless.runs", naming=path)
            self.refused(
                "cannot (create|write)", "convert", "--count", "-o", path, LONG_RUN, naming=path
            )

    def test_the_input_is_never_the_output(self):
        self.build_text(b"abc")
        self.output("convert", "-o", "parse", "index")
        self.output("convert", "--shard", "1/1", "-o", "part", "index")
        self.write("a.heads", b"\0"), self.write("lengths", b"\1\0\0\0\0")
        for tool, path, *arguments in (
            ("build", "parse", "--from", "text", "parse"),
            ("build", "lengths", "--lengths=lengths", "a.heads"),
            ("convert", "index", "index"),
            ("convert", "index", "--count", "index"),
            ("decode", "parse", "parse"),
            ("merge", "part", "part"),
        ):
            os.symlink(path, "link")
            for output in (path, "link"):
                self.refused("same file", tool, "-fo", output, *arguments, naming=path)
            os.remove("link")

    def test_links_modes_devices_and_pipes_are_kept(self):
        expected = self.output("convert", self.build_text(b"abab"))
        os.symlink("target", "link.tsv")
        for _ in range(2):
            self.output("convert", "-o", "link.tsv", "index")
            self.assertTrue(
                Path("link.tsv").is_symlink() and Path("target").read_bytes() == expected
            )
            mode = stat.S_IMODE(os.stat("target").st_mode)
            os.chmod("target", 0o604)
        self.assertEqual(mode, 0o604)
        os.mkfifo("pipe.tsv")
        with subprocess.Popen(["cat", "pipe.tsv"], stdout=subprocess.PIPE) as reader:
            self.output("convert", "-o", "pipe.tsv", "index")
            self.assertEqual(reader.stdout.read(), expected)
        self.assertTrue(Path("pipe.tsv").is_fifo())
        self.assertEqual(
            self.output("convert", "--format", "tsv", "-o", "/dev/stdout", "index"), expected
        )

    def test_a_full_disk_and_a_size_limit(self):
        self.build_text(noise(20000))
        self.write("out", b"earlier")
        with open("/dev/full", "wb") as full:
            for arguments in (["convert"], ["convert", "--stats"], ["dump"], ["dump", "--runs"]):
                self.refused("standard output: .*No space", *arguments, "index", stdout=full)

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        for arguments in (("convert", "--threads=1", "-f"), ("build", "--from=text", "--force")):
            self.refused("out: .*too large", *arguments, "-o", "out", "index", preexec_fn=limit)

    def test_a_closed_pipe_ends_quietly(self):
        self.build(self.write("a.fa", b">\nA\n" * 50000))
        for arguments in (
            ["convert"],
            ["convert", "--growth"],
            ["dump"],
            ["dump", "--section", "moves"],
        ):
            reader, writer = os.pipe()
            os.close(reader)
            result = self.call(*arguments, "index", stdout=writer)
            os.close(writer)
            self.assertEqual((result.returncode, result.stderr), (-signal.SIGPIPE, b""))

    def test_an_output_that_links_to_itself(self):
        os.symlink("loop", "loop")
        self.refused("symbolic links", "build", "-o", "loop", FMD, naming="loop")


class Descriptors(CommandTest):
    def test_closed_standard_descriptors(self):
        expected = self.output("build", "-o", "-", FMD)
        for closed in ("2>&-", ">&- 2>&-", "<&- >&- 2>&-"):
            subprocess.run(["sh", "-c", f'r2z-build -fo index "$0" {closed}', FMD], check=True)
            self.assertEqual(Path("index").read_bytes(), expected)
        self.refused("output: cannot write", "convert", "index", preexec_fn=lambda: os.close(1))
        self.refused("input: cannot read", "decode", preexec_fn=lambda: os.close(0))

    def test_a_descriptors_name_keeps_its_offset(self):
        tsv = self.output("convert", self.build_text(b"abab"))
        os.symlink("/dev/stdout", "link")
        os.symlink("/dev/fd", "folder")
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "folder/1"):
            with open("out", "wb", buffering=0) as out:
                out.write(b"before\n")
                self.output("convert", "--format", "tsv", "-o", name, "index", stdout=out)
                out.write(b"after\n")
            self.assertEqual(Path("out").read_bytes(), b"before\n" + tsv + b"after\n")
        self.refused("cannot write", "convert", "-o", "/dev/fd/99", "index")

    def test_descriptors_that_do_not_block(self):
        text = random.Random(1).randbytes(20000)
        parse = self.output("convert", self.build_text(text))
        (source, feed), (drain, target) = os.pipe(), os.pipe()
        for descriptor in (source, target):
            os.set_blocking(descriptor, False)
            fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, 4096)
        with subprocess.Popen(["r2z-decode"], stdin=source, stdout=target) as process:
            os.close(source), os.close(target)
            with open(feed, "wb") as pipe:
                pipe.write(parse)
            select.select([drain], [], [])
            with open(drain, "rb") as pipe:
                self.assertEqual(pipe.read(), text)
        self.assertEqual(process.returncode, 0)


main()
