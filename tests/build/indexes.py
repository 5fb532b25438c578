"""Indexes as inputs, batches and shares. The oracle is one build from all the sequence files."""

import gzip
import random
import re
import resource
import subprocess
import unittest
from pathlib import Path

from commands import ROOT, SAMPLES, SANITIZED, main, thinned
from scaled import HUGE, ScaledTest
from seeded import collection, fasta

KEPT = ROOT / "tests/files"
ALL_SECTIONS = "all", "paper", "links", "runs"


class Combining(ScaledTest):
    def bytes_of(self, *arguments, **options):
        return self.output("build", "-o", "-", *arguments, **options)

    def test_any_mix_gives_the_bytes_of_one_build(self):
        for seed in thinned(range(70)):
            dice = random.Random(seed)
            strings = collection(seed) + collection(seed + dice.randrange(2))
            cuts = sorted({0, len(strings), *dice.choices(range(len(strings)), k=3)})
            parts = [fasta(strings[a:b]) for a, b in zip(cuts, cuts[1:])]
            files = [self.write(f"{i}.fa", part) for i, part in enumerate(parts)]
            kind = dice.sample(["--both-strands", "--forward"], dice.randrange(3))
            wanted = [f"--sections={dice.choice(ALL_SECTIONS)}"] + ["--distinct-names"] * (seed % 2)
            inputs, given = list(files), kind
            for i in dice.sample(range(len(files)), dice.randint(0, len(files))):
                sections = f"--sections={dice.choice(['all', 'links', 'runs'])}"
                inputs[i], given = self.build(*kind, sections, files[i], index=f"{i}.r2z"), []
            if seed % 3 == 0:
                given = [*given, f"--batch={dice.randint(1, 60)}"]
            if seed % 4 == 0:
                inputs = ["--list", self.write("list", "\n".join(inputs).encode())]
            expected = self.bytes_of(*kind, *wanted, *files)
            self.assertEqual(self.bytes_of(*given, *wanted, *inputs), expected, seed)

    def genomes(self, count, size):
        dice = random.Random(count)
        genomes = [bytes(dice.choices(b"ACGT", k=size))]
        while len(genomes) < count:
            child = bytearray(dice.choice(genomes))
            for at in dice.sample(range(size), dice.choice([0, 2, size // 300])):
                child[at] = dice.choice(b"ACGTN")
            genomes.append(bytes(child))
        return [self.write(f"{i}.fa", b">%d\n%b\n" % (i, it)) for i, it in enumerate(genomes)]

    def test_long_strings_on_several_threads_and_in_shares(self):
        files = self.genomes(7, 100_000)
        expected = self.bytes_of("--sections=runs", *files)
        for threads in 1, 3:
            options = "--sections=runs", f"--threads={threads}"
            self.assertEqual(self.bytes_of(*options, "--batch=150k", *files), expected)
            shares = [
                self.build(*options, f"--shard={k}/3", *files, index=f"{k}.r2z") for k in (1, 2, 3)
            ]
            self.assertEqual(self.bytes_of(*options, *shares), expected)
        self.refused("7 inputs cannot", "build", "--shard=1/8", "-o", "new", *files, status=2)

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space than any limit leaves")
    def test_batches_end_before_the_memory_does(self):
        """Sorted at once, they take 40 MB."""
        dice = random.Random(1)
        genome = bytes(dice.choices(b"ACGT", k=100_000))
        self.write("copies.fa", b">\n%b\n" % genome * 3000)

        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (36_000_000,) * 2)

        options = "--threads=1", "--sections=runs", "copies.fa"
        self.assertEqual(self.bytes_of(*options, preexec_fn=limit), self.bytes_of(*options))

    def test_every_kept_index_is_built_again(self):
        for path in thinned([*KEPT.glob("good-*.r2z"), KEPT / "strands.r2z"]):
            before = path.read_bytes()
            self.build("--sections=runs", path, index="small")
            self.output("dump", "--verify", "small")
            self.assertEqual(self.bytes_of("small"), self.bytes_of(stdin=gzip.compress(before)))
            self.assertEqual(
                self.output("dump", "--runs", "small"), self.output("dump", "--runs", path)
            )
            lengths = [
                [line.split(b"\t")[2] for line in self.output("convert", it).splitlines()]
                for it in (path, self.build("small"))
            ]
            self.assertEqual(*lengths)

    def test_an_index_of_only_the_runs(self):
        self.build("--sections=runs", SAMPLES / "inputs/dna.fa", index="it is.r2z")
        self.assertIn(b"seq0\t1995\n", self.output("dump", "--names", "it is.r2z"))
        self.write("one", b"seq0")
        questions = ["--count", "--stats", "--new=3", "--sharing=3", "--distinct=3", "--growth"]
        questions += ["--select=one", "--engine=paper", "--engine=induction", "--shard=1/1"]
        for tool, option in [("extract", "-i"), *(("convert", it) for it in questions)]:
            self.refused("holds only the runs; .*: r2z-build", tool, option, "it is.r2z")
        advice = self.call("convert", "it is.r2z").stderr.decode().rpartition("with: ")[2]
        subprocess.run(advice, shell=True, check=True, capture_output=True)
        self.assertEqual(Path("INDEX").read_bytes(), self.bytes_of(SAMPLES / "inputs/dna.fa"))
        for bwt, cause in (b"b$a", None), (b"$ab", "not a BWT"):
            arguments = "--sections=runs", "-o", "-", self.write("a.bwt", bwt)
            self.refused(cause, "build", *arguments) if cause else self.output("build", *arguments)

    def test_sequences_join_ropebwt3s_bwt_in_its_order(self):
        def runs_of(strings):
            strings = [it.translate(bytes.maketrans(b"N", b"Z")) for it in strings]
            suffixes = sorted(
                (it[i:], n, it[i - 1:i] or b"$")
                for n, it in enumerate(strings)
                for i in range(len(it) + 1)
            )
            return b"".join(before for *_, before in suffixes).replace(b"Z", b"N")

        more = [b"GATNTACA", b"TNTTG"]
        self.write("more.fa", fasta(more))
        for first in [b"GATTACA", b"TNGT"], [b"GATTACA"]:
            for direction in [], ["--forward"]:
                options = "--from=ropebwt", *direction
                self.build(*options, stdin=runs_of(first), index="first")
                for order, inputs in (first + more, ["first", "more.fa"]), (
                    more + first,
                    ["more.fa", "first"],
                ):
                    self.build(*options, stdin=runs_of(order), index="expected")
                    self.assertEqual(
                        self.output("convert", self.build(*inputs)),
                        self.output("convert", "expected"),
                    )
                    self.assertEqual(
                        self.output("dump", "--runs", "index"),
                        self.output("dump", "--runs", "expected"),
                    )
        self.assertRegex(self.output("dump", "--files", "index"), rb"(?s)more.fa.*\tfirst\n")
        self.build("--from=ropebwt", "--forward", stdin=runs_of(more), index="theirs")
        self.build("--forward", "more.fa", index="ours")
        for inputs in ("ours", "theirs"), ("theirs", "ours"):
            self.refused("ours: .*sort differently.*`N` before `T`", "build", "-o", "new", *inputs)

    def test_what_disagrees_is_refused(self):
        self.write("a.fa", b">a\nGATTACA\n")
        for name, options in (
            ("plain", []),
            ("forward", ["--forward"]),
            ("both", ["--both-strands"]),
        ):
            self.build(*options, "a.fa", index=name)
        self.build_text(b"abc", index="text")
        self.build("--from=bwt", "--collection", stdin=b"TC$GA$TA", index="dollar")
        self.write("dollar.fa", b">a\nA$\n")
        for status, cause, *arguments in (
            (2, "plain: it was built without --forward.*leave", "--forward", "plain", "a.fa"),
            (2, "plain: it was built without --both-strands", "--both-strands", "a.fa", "plain"),
            (1, "forward: its direction differs.*build one", "plain", "forward"),
            (1, "both: its strands differ", "plain", "a.fa", "both"),
            (2, "text: .*single text.*only input", "plain", "text"),
            (2, "--collection does not apply to an index", "--collection", "plain"),
            (2, "--batch applies only", "--batch=9", "--from=text", "a.fa"),
            (2, "--batch '0' is invalid", "--batch=0", "a.fa"),
            (2, "which --sections runs leaves out", "--sections=runs", "--splits=2", "a.fa"),
            (1, r"dollar.fa: a sequence holds `\$`", "dollar", "dollar.fa"),
        ):
            self.refused(cause, "build", "-o", "new", *arguments, status=status)
        both = Path("both").read_bytes()
        self.refused("give it first", "build", "-o", "new", "a.fa", "-", stdin=both)
        self.assertEqual(self.bytes_of("-", "a.fa", stdin=both), self.bytes_of("both", "a.fa"))
        self.refused("same file", "build", "--force", "-o", "plain", "plain", "a.fa")

    def test_damaged_and_false_indexes_are_named(self):
        self.write("a.fa", b">a\nGATTACA\n")
        for path in KEPT.glob("bad-*.r2z"):
            self.refused(re.escape(path.name), "build", "--sections=runs", "-o", "new", path)
        large = bytearray(self.bytes_of("--sections=runs", *self.genomes(2, 100_000)))
        large[len(large) // 2] ^= 1
        self.refused("bad: .*checksum", "build", "-o", "new", "a.fa", self.write("bad", large))

    def test_a_host_past_32_bits(self):
        huge, small = ["A* C2 G*3 T", "C* G A*5"], ["A7 C2 G9", "T C4 G", "G A"]
        for options in ["--forward"], ["--both-strands"]:
            parts = {"huge": huge, "small": small, "first": huge + small, "last": small + huge}
            for name, strings in parts.items():
                self.build_scaled(strings, HUGE, *options, "--sections=runs", index=name)
            for expected, inputs in ("first", ["huge", "small"]), ("last", ["small", "huge"]):
                self.assertEqual(
                    self.bytes_of("--sections=runs", *inputs), Path(expected).read_bytes()
                )


main()
