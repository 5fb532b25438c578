"""Runs the tools in a scratch folder, and checks parses with a parser of its own."""

import gzip
import os
import random
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(os.environ.get("srcdir", Path(__file__).parents[2])).resolve()
SAMPLES = ROOT / "tests" / "samples"
# 2^32 + 1 equal symbols: a tiny index whose conversion takes long.
LONG_RUN = ROOT / "tests/files/long-run.r2z"
IUPAC = b"ACGTRYKMBVDHSWNX-.*"
NEWLINE = 10
CFLAGS = os.environ.get("CFLAGS", "")
SANITIZED = "-fsanitize" in CFLAGS
EVERY_CASE = "R2Z_EVERY_CASE" in os.environ


def thinned(cases):
    """A long series of like cases runs one in seven, unless the long tests ask for all."""
    return list(cases)[::1 if EVERY_CASE else 7]


def forced(arguments):
    has_output = any(os.fspath(each)[:2] == "-o" for each in arguments)
    return ["--force"] * has_output + list(arguments)


def noise(size):
    return random.Random(size).randbytes(size)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


def lines_of(name):
    data = (SAMPLES / "inputs" / name).read_bytes()
    return (gzip.decompress(data) if name.endswith(".gz") else data).split(b"\n")[:-1]


def complement(bases):
    return bases[::-1].translate(bytes.maketrans(IUPAC, b"TGCAYRMKVBHDSWNX-.*"))


def spell(strings, marker, reverse=False):
    """S as a list of symbols. A marker of None means a single text."""
    ending = [] if marker is None else [marker]
    return [
        symbol for string in strings for symbol in list(string)[::-1 if reverse else 1] + ending
    ]


def greedy_lengths(symbols, marker, triples=False):
    """The copy length of each phrase, found with str.find alone."""
    code = {symbol: chr(i) for i, symbol in enumerate(set(symbols))}
    text = "".join(map(code.get, symbols))
    at = 0
    while at < len(text):
        end = -1 if marker is None else text.find(code[marker], at)
        most = (len(text) - triples if end < 0 else end) - at

        def occurs(length):
            return length <= most and text.find(text[at:at + length], 0, at + length - 1) >= 0

        low, high = 0, 1
        while occurs(high):
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if occurs(middle) else (low, middle)
        yield low
        at += low + (triples or low == 0)


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(
            dir="/dev/shm" if os.access("/dev/shm", os.W_OK) else None
        )
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(scratch.name)

    def call(self, tool, *arguments, stdin=b"", **options):
        options = {"stdout": subprocess.PIPE, "timeout": 120, **options}
        return subprocess.run(
            [f"r2z-{tool}", *map(os.fspath, arguments)],
            input=stdin,
            stderr=subprocess.PIPE,
            **options,
        )

    def output(self, tool, *arguments, **options):
        """Succeeds, and replaces any file that has the output's name."""
        result = self.call(tool, *forced(arguments), **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def write(self, name, data):
        Path(name).write_bytes(data)
        return name

    def build(self, *arguments, index="index", **options):
        self.output("build", "-o", index, *arguments, **options)
        return index

    def build_text(self, text, *arguments, index="index"):
        return self.build("--from", "text", *arguments, "-", index=index, stdin=text)

    def parse(self, *arguments, **options):
        """The tsv of an input."""
        return self.output("convert", self.build(*arguments, **options))

    def refused(self, cause, tool, *arguments, status=1, naming=None, **options):
        """Fails with one line that gives the cause, and changes no file."""

        def files():
            return {path: path.is_file() and path.read_bytes() for path in Path().iterdir()}

        before = files()
        result = self.call(tool, "--quiet", *arguments, **options)
        message = result.stderr.decode()
        self.assertEqual(result.returncode, status, message)
        self.assertRegex(message, cause)
        self.assertIn(os.fspath(naming or ""), message)
        self.assertEqual(message.count("\n"), status, message)  # bad usage adds a usage line
        self.assertEqual(files(), before)
        self.assertFalse(result.stdout)

    def follow_advice(self, cause, tool, *arguments):
        """Is refused, and then runs the command that ends the message, which writes NEW.r2z."""
        Path("NEW.r2z").unlink(missing_ok=True)
        self.refused(cause, tool, *arguments)
        command = self.call(tool, *arguments).stderr.decode().rpartition("with: ")[2]
        subprocess.run(["bash", "-c", command], check=True, capture_output=True)
        return Path("NEW.r2z").read_bytes()

    def warned(self, warning, tool, *arguments, **options):
        """Succeeds with that one warning, or in silence if it is None. Returns the output."""
        result = self.call(tool, "--quiet", *forced(arguments), **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        expected = "" if warning is None else f"r2z-{tool}: warning: .*{warning}.*\n"
        self.assertRegex(result.stderr.decode(), rf"\A{expected}\Z")
        return result.stdout

    def text_of(self, *arguments, warning=None, **options):
        """What the inputs' forward parse decodes to."""
        index = self.warned(warning, "build", "--forward", "-o", "-", *arguments, **options)
        parse = self.output("convert", "--format", "lz77", stdin=index)
        return self.output("decode", stdin=parse)

    def refused_input(self, cause, path, *arguments):
        self.refused(cause, "build", "-o", "new", *arguments, path, naming=Path(path).stem)

    def check_parse(self, tsv, symbols, marker=None, triples=False):
        rows = [list(map(int, line.split(b"\t"))) for line in tsv.splitlines()]
        self.assertEqual([row[2] for row in rows], list(greedy_lengths(symbols, marker, triples)))
        at = 0
        for position, source, length, *symbol in rows:
            self.assertEqual(position, at)
            if length > 0:
                self.assertLess(source, at)
                self.assertTrue(symbols[source:source + length] == symbols[at:at + length])
            if triples or length == 0:
                self.assertEqual(symbol[0] if triples else source, symbols[at + length])
            at += length + (triples or length == 0)


def main():
    unittest.main(verbosity=2)
