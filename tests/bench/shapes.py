"""Inputs of extreme shapes: huge with few runs, like strings, short reads and staircases."""

import array
import filecmp
import random
import subprocess
from pathlib import Path
from typing import Iterable

import answers
import corpora
from measure import USUAL, Command, cell, describe, figure, print_table, require, run

SAMPLES = Path(__file__).parents[1] / "samples"
LONGEST_WALK = 1 << 33  # in symbols


class Shapes:
    def __init__(self, work: Path, release: Path | None) -> None:
        self.work, self.release = work, release
        self.ratios: list[list[str]] = []
        self.index, self.parse = work / "shape.r2z", work / "parse.u64"
        self.runs = work / "shape.runs"
        self.rows: list[list[str]] = []

    def compare(self, title: str, source: Command) -> None:
        """The time and the memory of each build, beside the release's."""
        earlier = self.index.with_suffix(".earlier")
        self.ratios.append([title])
        for sections in ("all", "links", "paper"):
            options: Command = [*USUAL, f"--sections={sections}", *source]
            old = run(f"{self.release}/r2z-build", "-o", earlier, *options)
            new = run("r2z-build", "-o", self.index, *options)
            gains_links = describe(self.index).get("links") and not describe(earlier).get("links")
            require(gains_links or filecmp.cmp(earlier, self.index, False), f"bytes for {title}")
            self.ratios[-1].append(f"{cell([new])} / {cell([old])}")

    def time(self, title: str, *source: str | Path) -> list[int]:
        """Builds, verifies and converts, and returns the phrase lengths."""
        if self.release is not None:
            self.compare(title, source)
        built = run("r2z-build", *USUAL, "-o", self.index, *source)
        verified = run("r2z-dump", "-q", "--verify", self.index)
        info = describe(self.index)
        convert = ("r2z-convert", *USUAL, "--format=u64", "-o", self.parse, self.index)
        moved = run(*convert, "--engine=move") if info["n"] < LONGEST_WALK else None
        move_lengths = answers.lengths(self.parse) if moved else None
        converted = run(*convert)
        lengths = answers.lengths(self.parse)
        require(move_lengths in (None, lengths), f"the move engine's lengths for {title}")
        self.rows.append(
            [
                title,
                *(f"{value:,}" for value in (info["n"], info["r"], len(lengths))),
                cell([built]),
                f"{figure(verified.seconds)} s",
                cell([converted]),
                f"{figure(moved.seconds)} s" if moved else "–",
            ]
        )
        return lengths

    def write_runs(self, runs: Iterable[tuple[int, int]]) -> Path:
        self.runs.write_text("".join(f"{symbol} {length}\n" for symbol, length in runs))
        return self.runs

    def build_fasta(self, strings: Iterable[bytes]) -> None:
        """The index has the BWT of these strings, and so the parse of each reversed."""
        records = (b">\n%b\n" % string[::-1] for string in strings)
        run("r2z-build", "-qf", "--from=fasta", "--sections=paper", "-o", self.index, feed=records)

    def lengths_of_fasta(self, strings: Iterable[bytes]) -> list[int]:
        self.build_fasta(strings)
        tsv = run("r2z-convert", "-q", "--engine=paper", self.index).output
        return [int(line.split()[2]) for line in tsv.splitlines()]

    def time_strings(self, title: str, strings: list[bytes]) -> None:
        self.build_fasta(strings)
        self.runs.write_text(run("r2z-dump", "--runs", self.index).output)
        self.time(title, "--collection", self.runs)
        answers.check_text(self.parse, (string[::-1] + b"\n" for string in strings))

    def few_runs(self) -> None:
        lengths = self.time("a^n", self.write_runs([(97, 2**45), (0, 1)]))
        require(lengths == [0, 2**45 - 1], "a^n")
        f = [0, 1]
        while len(f) <= 66:
            f.append(f[-1] + f[-2])
        runs = self.write_runs([(97, 1), (98, f[64]), (0, 1), (97, f[65] - 1)])
        lengths = self.time("a Fibonacci word", "--forward", runs)
        require(lengths == [0, 0, 1, *f[4:65], 2], "the Fibonacci word")

    def random_runs(self) -> None:
        """Seeded runs, drawn until they form a BWT. Nothing else can parse it."""
        seeded = random.Random(1)
        while True:
            runs = [(97 + i % 3, seeded.randrange(1, 2**43)) for i in range(12)]
            runs[seeded.randrange(1, 12)] = (0, 1)
            build: Command = ["r2z-build", "-fo", self.index, self.write_runs(runs)]
            if subprocess.run(build, capture_output=True, check=False).returncode == 0:
                break
        lengths = self.time("a dozen random runs", self.runs)
        symbols = sum(length for _, length in runs) - 1
        require(sum(max(length, 1) for length in lengths) == symbols, "a dozen random runs")

    def huge_sample(self) -> None:
        run_length = 2**30 + 5
        # A run longer than any in the other strings serves them as well as the whole one.
        strings = (SAMPLES / "inputs/dna.txt").read_bytes().split()
        short = self.lengths_of_fasta([b"A" * 5000, *strings])
        lengths = self.time("`huge.fmd`", SAMPLES / "ropebwt3/huge.fmd")
        require(lengths == [0, run_length - 1, *short[2:]], "huge.fmd")

    def equal_strings(self, size: int, copies: int) -> None:
        """Equal strings multiply the run lengths of one, and each adds a copy and a marker."""
        one = self.lengths_of_fasta([next(corpora.pangenome(self.work))[:size]])
        pairs = map(str.split, run("r2z-dump", "--runs", self.index).output.splitlines())
        runs = self.write_runs((int(symbol), int(length) * copies) for symbol, length in pairs)
        title = f"{copies:,} equal strings of {size // 1000} kb"
        lengths = self.time(title, "--collection", runs)
        require(lengths == one + [size, 0] * (copies - 1), f"lengths for {title}")
        sources = array.array("Q", self.parse.read_bytes())[2 * len(one)::4]
        require(
            all(
                source % (size + 1) == 0 and source // (size + 1) <= copy
                for copy, source in enumerate(sources)
            ),
            f"sources for {title}",
        )

    def near_copies(self) -> None:
        """Each is an earlier one with up to two substitutions, as in an outbreak of a virus."""
        seeded = random.Random(1)
        strings = [next(corpora.pangenome(self.work))[:30_000]]
        while len(strings) < 10_000:
            child = bytearray(seeded.choice(strings))
            for _ in range(seeded.randrange(3)):
                child[seeded.randrange(len(child))] = seeded.choice(b"ACGT")
            strings.append(bytes(child))
        self.time_strings("10,000 near copies of 30 kb", strings)

    def reads(self) -> None:
        seeded = random.Random(1)
        genome = next(corpora.pangenome(self.work))[:200_000]
        reads = [genome[at:at + 30] for at in seeded.choices(range(len(genome)), k=1_000_000)]
        self.time_strings("a million reads of 30 bases", reads)

    def staircase(self) -> None:
        self.time_strings("a staircase", [b"".join(b"A" * k + b"C" for k in range(10_000))])

    def suffixes(self) -> None:
        """Of the texts tried, the default engine does worst on this against the move engine."""
        genome = next(corpora.pangenome(self.work))[:30_000]
        joined = b"".join(genome[start:] for start in range(0, len(genome), 8))
        self.time_strings("3,750 suffixes of 30 kb", [joined[::-1]])

    def tandem_repeats(self) -> None:
        seeded = random.Random(1)
        units = (bytes(seeded.choices(b"ACGT", k=seeded.randint(2, 200))) for _ in range(5000))
        self.time_strings("5,000 tandem repeats", [b"".join(unit * 100 for unit in units)])

    def gaps(self) -> None:
        seeded = random.Random(1)
        genome = next(corpora.pangenome(self.work))
        parts = (genome[at:at + 50_000] for at in range(0, 2_000_000, 50_000))
        scaffold = b"".join(part + b"N" * seeded.randrange(3_000_000) for part in parts)
        self.time_strings("40 gaps of up to 3 Mb of N", [scaffold])

    def random_symbols(self, title: str, sigma: int) -> None:
        """The parse of a random text, from its sorted suffixes."""
        text = random.Random(1).choices(range(1, sigma + 1), k=2_000_000) + [0]
        suffixes = sorted(range(len(text)), key=lambda at: text[at:at + 12])
        self.time(title, self.write_runs((text[at - 1], 1) for at in suffixes))
        spelled = array.array("I", text[-2::-1]).tobytes()
        answers.check_text(self.parse, [spelled], "--width=4")


def report(work: Path, release: Path | None) -> None:
    shapes = Shapes(work, release)
    shapes.few_runs()
    shapes.random_runs()
    shapes.huge_sample()
    shapes.equal_strings(100_000, 43_000)
    shapes.equal_strings(1000, 1_000_000)
    shapes.near_copies()
    shapes.reads()
    shapes.staircase()
    shapes.suffixes()
    shapes.tandem_repeats()
    shapes.gaps()
    shapes.random_symbols("random bytes", 255)
    shapes.random_symbols("random symbols of 20 bits", 2**20)
    print_table(["input", "n", "r", "z", "build", "verify", "convert", "move engine"], shapes.rows)
    if release is not None:
        print_table(["now / in the release", "default", "`links`", "`paper`"], shapes.ratios)
