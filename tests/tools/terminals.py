"""What the tools read from a terminal, and write to one."""

import json
import os
import pty
import select
import subprocess
from pathlib import Path

from commands import LONG_RUN, CommandTest, main, noise

TOOLS = ("build", "convert", "decode", "dump", "extract", "merge")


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

    def test_a_section_has_titles_only_here(self):
        self.build("--splits=3", stdin=b">a\nGATTACA\n>b\nGATTA\n")
        sections = json.loads(self.output("dump", "--json", "index"))["sections"]
        for name in [it["name"] for it in sections] + ["predecessor", "open-close", "times"]:
            _, shown = self.on_terminal("dump", "--quiet", "--section", name, "index")
            titles, *lines = shown.splitlines()
            self.assertEqual(lines, self.output("dump", "--section", name, "index").splitlines())
            self.assertRegex(titles, b"^[a-z]")
            self.assertLessEqual({it.count(b"\t") for it in lines}, {titles.count(b"\t")}, name)

    def test_progress(self):
        _, shown = self.on_terminal("convert", "--count", LONG_RUN, until=b"left")
        self.assertRegex(shown, rb"\rconverting +\d+% +[\d.]+\w?/s +\d+:\d\d:\d\d left")
        self.assertNotIn(
            b"\r",
            self.call("build", "--from", "text", "-o", "index", "-", stdin=noise(10**5)).stderr,
        )

    def test_progress_is_drawn_and_the_index_is_the_same(self):
        screen, device = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, device)
        command = ["r2z-build", "--from", "text", "-o", "drawn"]
        text = b""
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=device) as tool:
            while len(text) < 1 << 27 and not select.select([screen], [], [], 0.1)[0]:
                text += (portion := b"ACGT" * (1 << 18))
                tool.stdin.write(portion)
        self.assertEqual(tool.returncode, 0)
        self.assertRegex(os.read(screen, 4096), rb"\A\r[a-z]+[^\r\n]*\x1b\[K")
        self.assertEqual(Path("drawn").read_bytes(), Path(self.build_text(text)).read_bytes())


main()
