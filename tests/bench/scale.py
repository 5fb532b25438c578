"""Large inputs: ten times the pangenome, n above 2^32, the 1 GiB samples, millions of reads."""

import array
import random
import subprocess
from pathlib import Path
from typing import Iterable

import corpora
import inputs
from measure import THREADS, describe, megabytes, print_table, require, run

SAMPLES = Path(__file__).parents[1] / "samples"


class Scale:
    def __init__(self, work: Path) -> None:
        self.work = work
        self.index, self.parse = work / "scale.r2z", work / "scale.u64"
        self.rows: list[list[str]] = []

    def time(self, title: str, *source: str | Path) -> list[int]:
        """Builds and converts, and returns the phrase lengths."""
        built = run("r2z-build", "-q", THREADS, "-o", self.index, *source)
        converted = run("r2z-convert", "-q", THREADS, "--format=u64", "-o", self.parse, self.index)
        lengths = list(array.array("Q", self.parse.read_bytes())[1::2])
        info = describe(self.index)
        self.rows.append(
            [
                title,
                f"{info['n']:,}",
                f"{info['r']:,}",
                f"{len(lengths):,}",
                f"{info['bytes'] / 1e6:,.2f} MB",
                *(f"{each.seconds:.1f} s, {megabytes(each.peak)}" for each in (built, converted)),
            ]
        )
        return lengths

    def check_text(self, pieces: Iterable[bytes], *options: str) -> None:
        command = ["r2z-decode", "--format=u64", *options, str(self.parse)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as decoder:
            assert decoder.stdout is not None
            for piece in pieces:
                require(decoder.stdout.read(len(piece)) == piece, "decoded text")
            require(decoder.stdout.read() == b"", "decoded length")

    def lengths_of_fasta(self, strings: Iterable[bytes]) -> list[int]:
        fasta = b"".join(b">\n%b\n" % string[::-1] for string in strings)
        subprocess.run(
            ["r2z-build", "-q", "--from=fasta", "-o", self.index, "-"], input=fasta, check=True
        )
        tsv = run("r2z-convert", "-q", "--engine=paper", self.index).output
        return [int(line.split()[2]) for line in tsv.splitlines()]

    def pangenomes(self) -> None:
        for count in (100, 1000):
            prefix = self.work / f"genomes-{count}"
            if not prefix.with_suffix(".heads").exists():
                inputs.write_bwt(prefix, corpora.pangenome(self.work, count))
            self.time(f"pangenome of {count:,}", prefix.with_suffix(".heads"))
            self.check_text(corpora.pangenome(self.work, count), "--reverse")

    def past_32_bits(self) -> None:
        """Equal strings multiply the run lengths of one, and each adds a copy and a marker."""
        size, copies = 100_000, 43_000
        one = self.lengths_of_fasta([next(corpora.pangenome(self.work))[:size]])
        runs = self.work / "copies.runs"
        pairs = map(str.split, run("r2z-dump", "--runs", self.index).output.splitlines())
        runs.write_text("".join(f"{symbol} {int(length) * copies}\n" for symbol, length in pairs))
        lengths = self.time(f"{copies:,} equal strings", "--collection", runs)
        require(lengths == one + [size, 0] * (copies - 1), "parse past 2^32")
        sources = array.array("Q", self.parse.read_bytes())[2 * len(one)::4]
        require(
            all(
                source % (size + 1) == 0 and source // (size + 1) <= copy
                for copy, source in enumerate(sources)
            ),
            "sources past 2^32",
        )

    def huge_samples(self) -> None:
        run_length = 2**30 + 5
        lengths = self.time("`huge-only.fmd`", SAMPLES / "ropebwt3/huge-only.fmd")
        require(lengths == [0, run_length - 1, 0], "huge-only.fmd")
        # A run longer than any in the other strings serves them as well as the whole one.
        strings = (SAMPLES / "inputs/dna.txt").read_bytes().split()
        short = self.lengths_of_fasta([b"A" * 5000, *strings])
        lengths = self.time("`huge.fmd`", SAMPLES / "ropebwt3/huge.fmd")
        require(lengths == [0, run_length - 1, *short[2:]], "huge.fmd")
        self.check_text([b"A" * run_length, b"\n", *(string[::-1] + b"\n" for string in strings)])

    def reads(self) -> None:
        seeded = random.Random(1)
        genome = next(corpora.pangenome(self.work))[:200_000]
        reads = [genome[at:at + 30] for at in seeded.choices(range(len(genome)), k=3_000_000)]
        self.lengths_of_fasta(reads)
        runs = self.work / "reads.runs"
        runs.write_text(run("r2z-dump", "--runs", self.index).output)
        self.time("3 million reads of 30 bases", "--collection", runs)
        self.check_text(read[::-1] + b"\n" for read in reads)


def report(work: Path) -> None:
    scale = Scale(work)
    scale.pangenomes()
    scale.past_32_bits()
    scale.huge_samples()
    scale.reads()
    print_table(["input", "n", "r", "z", "index", "build", "convert"], scale.rows)
