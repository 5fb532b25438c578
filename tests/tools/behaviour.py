"""Usage, terminals, signals, limits and awkward output paths."""

import os
import pty
import random
import resource
import shutil
import signal
import stat
import subprocess
import time
from pathlib import Path

from commands import ROOT, SANITIZED, CommandTest, main

TOOLS = ("build", "convert", "decode", "dump", "extract", "merge")
# 2^32 + 1 equal symbols: a tiny index whose conversion takes long.
LONG_RUN = ROOT / "tests/files/long-run.r2z"


def noise(size):
    return random.Random(size).randbytes(size)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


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


class Terminals(CommandTest):
    def on_terminal(self, tool, *arguments, until=None):
        """The status, and what appears."""
        screen, device = pty.openpty()
        process = subprocess.Popen(
            [f"r2z-{tool}", *arguments], stdin=device, stdout=device, stderr=device
        )
        os.close(device)
        shown = b""
        try:
            while until is None or until not in shown:
                shown += os.read(screen, 4096)
            process.terminate()
        except OSError:
            pass
        status = process.wait()
        os.close(screen)
        return status, shown

    def test_a_terminal_is_not_read(self):
        for tool in TOOLS:
            status, shown = self.on_terminal(tool)
            self.assertEqual(status, 2)
            self.assertIn(b"no file", shown)

    def test_binary_output_is_refused(self):
        os.symlink("/dev/stdout", "link")
        self.output("convert", "-o", "parse", self.build_text(b"\0\1"))
        for arguments in (
            ("convert", "--format", "u64", "index"),
            ("convert", "--shard", "1/2", "index"),
            ("build", "-o", "-", "parse"),
            ("merge", "--format", "lz77", "x"),
            ("decode", "parse"),
            ("convert", "-o", "/dev/stdout", "index"),
            ("build", "-o", "link", "parse"),
            ("decode", "-o", "/dev/fd/2", "parse"),
        ):
            status, shown = self.on_terminal(*arguments)
            self.assertEqual(status, 2)
            self.assertRegex(shown, b"terminal.*-o")
        self.assertEqual(
            self.on_terminal("convert", "--quiet", "index"), (0, b"0\t0\t0\r\n1\t1\t0\r\n")
        )

    def test_progress(self):
        _, shown = self.on_terminal("convert", "--count", LONG_RUN, until=b"left")
        self.assertRegex(shown, rb"\rconverting +\d+% +[\d.]+\w?/s +\d+:\d\d:\d\d left")
        self.assertNotIn(
            b"\r",
            self.call("build", "--from", "text", "-o", "index", "-", stdin=noise(10**5)).stderr,
        )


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
        self.write("a.heads", b"\0"), self.write("a.len", b"\1\0\0\0\0")
        for tool, path, *arguments in (
            ("build", "parse", "--from", "text", "parse"),
            ("build", "a.len", "a.heads"),
            ("convert", "index", "index"),
            ("convert", "index", "--count", "index"),
            ("decode", "parse", "parse"),
            ("merge", "part", "part"),
        ):
            os.symlink(path, "link")
            for output in (path, "link"):
                self.refused("same file", tool, "-o", output, *arguments, naming=path)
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

        for arguments in (("convert", "--threads=1"), ("build", "--from=text", "--force")):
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


class Interruptions(CommandTest):
    def start(self, *arguments):
        self.write("out", b"earlier")
        process = subprocess.Popen(
            [*arguments, "-q", "--force", "-o", "out"],
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.addCleanup(process.kill)
        wait_until(lambda: list(Path().glob(".r2z-*")))
        return process

    def check_untouched(self):
        self.assertEqual(Path("out").read_bytes(), b"earlier")
        self.assertEqual(list(Path().glob(".r2z-*")), [])

    def test_an_interrupt_removes_the_temporary_file(self):
        os.mkfifo("endless.runs")  # which nobody writes
        for number in (signal.SIGINT, signal.SIGTERM):
            for arguments in (("r2z-build", "endless.runs"), ("r2z-convert", LONG_RUN)):
                process = self.start(*arguments)
                process.send_signal(number)
                self.assertEqual((process.communicate()[1], process.returncode), (b"", -number))
                self.check_untouched()

    def test_so_does_every_other_signal_that_ends_it(self):
        os.mkfifo("endless.runs")
        names = "USR1 USR2 ALRM VTALRM PROF IO PWR TERM RTMIN RTMAX"
        for number in (getattr(signal, "SIG" + name) for name in names.split()):
            process = self.start("r2z-build", "endless.runs")
            process.send_signal(signal.SIGWINCH)
            process.send_signal(number)
            self.assertEqual((process.communicate()[1], process.returncode), (b"", -number))
            self.check_untouched()

    def test_an_index_that_is_cut_while_mapped(self):
        shutil.copyfile(LONG_RUN, "index")
        process = self.start("r2z-convert", "index")
        os.truncate("index", 0)
        self.assertRegex(process.communicate()[1], b"^r2z-convert: index: damaged: cut short.*\n$")
        self.assertEqual(process.returncode, 1)
        self.check_untouched()

    def test_damage_is_found_beside_a_conversion(self):
        data = Path(self.build_text(noise(100000))).read_bytes()
        for at in range(200, len(data), len(data) // 12):
            self.write("index", data[:at] + bytes([data[at] ^ 0x40]) + data[at + 1:])
            self.refused("index: damaged: .*checksum", "convert", "-o", "out", "index")


class Limits(CommandTest):
    def test_a_tiny_file_takes_little_memory(self):
        self.write("longest.runs", b"97 %d\n0 1\n" % (2**48 - 2))
        process = subprocess.Popen(["r2z-build", "-q", "-o", "out", "longest.runs"])
        _, process.returncode, usage = os.wait4(process.pid, 0)
        self.assertEqual(process.returncode, 0)
        self.assertLess(usage.ru_maxrss, 200_000)

    def test_threads_reserve_few_addresses(self):
        if SANITIZED:
            self.skipTest("the sanitizer reserves terabytes")
        process = subprocess.Popen(["r2z-convert", "-q", "--threads=2", "-o", "out", LONG_RUN])
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        tasks = Path(f"/proc/{process.pid}/task")

        def a_second_thread_has_worked():
            others = [task for task in tasks.iterdir() if task.name != str(process.pid)]
            return any(int((task / "stat").read_text().split()[13]) > 1 for task in others)

        wait_until(a_second_thread_has_worked)
        peak = Path(f"/proc/{process.pid}/status").read_text().split("VmPeak:")[1].split()[0]
        self.assertLess(int(peak), 64 * 1024)

    def test_input_past_a_limit_is_refused_under_caps(self):
        def caps():
            resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
            if not SANITIZED:  # it reserves terabytes
                resource.setrlimit(resource.RLIMIT_AS, (2**27, 2**27))

        for cause, data in (
            ("2\\^48", b"97 %d\n0 1\n" % 2**48),
            ("2\\^40", b"0 %d\n" % 2**40),
            ("4096", b"1" * 10**7),
        ):
            self.refused(
                cause,
                "build",
                "--from",
                "runs",
                "--collection",
                "-o",
                "out",
                "-",
                stdin=data,
                preexec_fn=caps,
            )
        for name in ("bad-huge-n", "bad-huge-rows"):
            self.refused("damaged", "convert", ROOT / f"tests/files/{name}.r2z", preexec_fn=caps)


main()
