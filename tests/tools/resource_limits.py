"""The memory and the addresses that the tools take."""

import os
import resource
import subprocess
from pathlib import Path

from commands import LONG_RUN, ROOT, SANITIZED, CommandTest, main, wait_until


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
