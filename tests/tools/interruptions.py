"""Signals, and an index that is damaged while it is in use."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

from commands import LONG_RUN, CommandTest, main, noise, wait_until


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

    def test_the_first_process_of_a_container(self):
        unshare = ["unshare", "--user", "--pid", "--fork", "--kill-child"]
        if subprocess.run([*unshare, "true"], capture_output=True).returncode != 0:
            self.skipTest("no namespace may be made here")
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start(*unshare, "r2z-convert", LONG_RUN)
            first = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
            os.kill(int(first), number)
            self.assertEqual((process.communicate()[1], process.returncode), (b"", 128 + number))
            self.check_untouched()

    def test_an_index_that_is_cut_while_mapped(self):
        shutil.copyfile(LONG_RUN, "index")
        process = self.start("r2z-convert", "index")
        os.truncate("index", 0)
        self.assertRegex(process.communicate()[1], b"^r2z-convert: index: damaged: cut short.*\n$")
        self.assertEqual(process.returncode, 1)
        self.check_untouched()

    def test_damage_is_found_beside_a_conversion(self):
        data = Path(self.build_text(noise(200000))).read_bytes()
        self.assertGreater(len(data), 4 << 20)  # or it would be checked before the conversion
        for at in range(200, len(data), len(data) // 12):
            self.write("index", data[:at] + bytes([data[at] ^ 0x40]) + data[at + 1:])
            self.refused("index: damaged: .*checksum", "convert", "-o", "out", "index")


main()
