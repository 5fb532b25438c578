"""Indexes as inputs, batches and shares. The oracle is one build from all the sequence files."""

import gzip
import os
import random
import re
import resource
import unittest
from pathlib import Path

from commands import ROOT, SAMPLES, SANITIZED, lines_of, main, thinned
from scaled import HUGE, ScaledTest
from seeded import collection, fasta
from spec_reader import read_sections, write_sections

KEPT = ROOT / "tests/files"
ALL_SECTIONS = "all", "paper", "links", "runs"
KINDS = "--both-strands", "--forward"


class Combining(ScaledTest):
    def bytes_of(self, *arguments, **options):
        return self.output("build", "-o", "-", *arguments, **options)

    def test_any_mix_gives_the_bytes_of_one_build(self):
        for seed in thinned(range(140)):
            dice = random.Random(seed)
            strings = collection(seed) + collection(seed + dice.randrange(2))
            cuts = sorted({0, len(strings), *dice.choices(range(len(strings)), k=3)})
            parts = [fasta(strings[a:b]) for a, b in zip(cuts, cuts[1:])]
            files = [self.write(f"{i}.fa", part) for i, part in enumerate(parts)]
            kind = dice.sample(KINDS, dice.randrange(3))
            wanted = [f"--sections={dice.choice(ALL_SECTIONS)}"] + ["--distinct-names"] * (seed % 2)
            inputs, given, chosen = (
                list(files),
                kind,
                dice.sample(range(len(files)), dice.randint(0, len(files))),
            )
            for i in chosen:
                own = kind if i == min(chosen) else dice.sample(KINDS, dice.randrange(3))
                if i == min(chosen) and seed % 5 < 2:  # the options then say what it lacks
                    own = dice.sample(kind, dice.randint(0, len(kind)))
                elif i == min(chosen):
                    given = []
                sections = f"--sections={dice.choice(ALL_SECTIONS)}"
                inputs[i] = self.build(*own, sections, files[i], index=f"{i}.r2z")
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
        usable = self.follow_advice("only the runs", "convert", "it is.r2z")
        self.assertEqual(usable, self.bytes_of(SAMPLES / "inputs/dna.fa"))
        for bwt, cause in (b"b$a", None), (b"$ab", "not a BWT"):
            arguments = "--sections=runs", "-o", "-", self.write("a.bwt", bwt)
            self.refused(cause, "build", *arguments) if cause else self.output("build", *arguments)

    def test_ropebwt3s_order_gives_way_to_that_of_fasta(self):
        theirs, lines = SAMPLES / "ropebwt3/dna.fwd.fmd", lines_of("dna.txt")
        self.write("same.fa", b"".join(b">\n%b\n" % it for it in lines))
        self.build("--forward", self.write("more.fa", fasta([b"GATNTACA", b"TNTTG"])), index="ours")
        self.build("--forward", theirs, index="theirs")
        self.assertEqual(self.bytes_of("theirs"), Path("theirs").read_bytes())
        for inputs in ["theirs", "more.fa"], ["ours", "theirs"], ["--both-strands", "theirs"]:
            files = [{"theirs": "same.fa", "ours": "more.fa"}.get(it, it) for it in inputs]
            self.build(*inputs), self.build("--forward", *files, index="expected")
            for section in "symbols", "moves", "links":
                self.assertEqual(
                    *(self.output("dump", "--section", section, it) for it in ("index", "expected"))
                )
        self.assertRegex(
            self.output("dump", "--files", self.build("ours", "theirs")),
            rb"(?s)more.fa.*\ttheirs\n",
        )

    def test_an_index_is_turned_round(self):
        for name, *options in (
            ("bigbwt/text.txt.bwt",),
            ("grlbwt/text.rl_bwt",),
            ("grlbwt/ints32.rl_bwt",),
            ("inputs/text.txt", "--from=text"),
            ("inputs/long.txt.gz", "--from=text"),
        ):
            for sections in thinned(ALL_SECTIONS):
                self.build(*options, f"--sections={sections}", SAMPLES / name)
                self.assertEqual(
                    self.bytes_of("--forward", "index"),
                    self.bytes_of("--forward", *options, SAMPLES / name),
                )

    def test_strings_longer_than_a_window_are_read_back(self):
        files = self.genomes(3, 900_000)
        self.build("--both-strands", "--sections=links", *files)
        options = "--one-strand", "--forward", "--sections=runs"
        self.assertEqual(self.bytes_of(*options, "index"), self.bytes_of(*options, *files))

    def test_what_cannot_be_joined_is_refused(self):
        self.build(self.write("a.fa", b">a\nGATTACA\n"), index="plain")
        self.build(self.write("p.fa", b">p\nPEPTIDE\n"), index="protein")
        self.build_text(b"abc", index="text")
        self.build("--from=bwt", "--collection", stdin=b"TC*GA*TA", index="star")
        self.build(SAMPLES / "grlbwt/ints16.rl_bwt", index="numbers")
        self.build(self.write("star.fa", b">a\nA*\n"), index="starred")
        for status, cause, *arguments in (
            (2, "text: .*single text.*no other input", "plain", "text"),
            (2, "text: .*single text.*no other strand", "--both-strands", "text"),
            (1, "protein: `E` has no complement", "--both-strands", "protein"),
            (1, "numbers: .*only printable ASCII", "plain", "numbers"),
            (2, "collection.* not apply to an index", "--collection", "plain"),
            (2, "only FASTA and FASTQ are sorted in batches", "--batch=9", "--from=text", "a.fa"),
            (2, "--batch '0' is invalid", "--batch=0", "a.fa"),
            (2, "only the runs leaves out", "--sections=runs", "--splits=2", "a.fa"),
            (2, "either one strand or both", "--one-strand", "--both-strands", "a.fa"),
            (1, r"star.fa: a sequence holds `\*`", "star", "star.fa"),
            (1, "starred: it holds the symbol 42", "star", "starred"),
        ):
            self.refused(cause, "build", "-o", "new", *arguments, status=status)
        self.refused("same file", "build", "--force", "-o", "plain", "plain", "a.fa")

    def test_the_other_strand_may_not_hold_the_marker(self):
        """Release 1.3 took a collection's least symbol for its marker even if that was a letter."""
        self.build("--from=bwt", "--collection", "--forward", stdin=b"CC\n\n")
        sections = read_sections(Path("index").read_bytes())
        flags, symbols = sections["symbols"]
        values = int.from_bytes(symbols, "little") + ord("A") - ord("\n")
        symbols = values.to_bytes(len(symbols), "little")
        self.write("index", write_sections(sections | {"symbols": (flags, symbols)}))
        self.write("a.fa", b">a\nCTG\n")
        self.assertEqual(self.text_of("index", "a.fa"), b"CACACTGA")
        self.refused("strand holds `A`", "build", "-onew", "--both-strands", "index", "a.fa")

    def test_an_index_from_a_pipe(self):
        self.write("a.fa", b">a\nGATTACA\n")
        both = self.bytes_of("--both-strands", self.write("b.fa", b">b\nTTAC\n"))
        self.assertEqual(
            self.bytes_of("-", "a.fa", stdin=both), self.bytes_of("--both-strands", "b.fa", "a.fa")
        )
        self.assertEqual(self.bytes_of("a.fa", "-", stdin=both), self.bytes_of("a.fa", "b.fa"))

    def test_inputs_keep_their_order(self):
        files = [self.write(f"{it}.fa", f">{it}\nAC\n".encode()) for it in "abcde"]
        self.write("l1", b"a.fa\n"), self.write("l2", b"c.fa\nd.fa\n")
        given = "--list", "l1", "b.fa", "--list=-", "--", "e.fa"
        self.assertEqual(
            self.bytes_of(*given, stdin=Path("l2").read_bytes()), self.bytes_of(*files)
        )
        self.refused("same file", "build", "--force", "-o", "l1", "--list", "l1", "--list", "l2")
        self.refused("only once", "build", "-o", "new", "--list=-", "--list=l2", "-", status=2)
        self.refused("absent: cannot open", "build", "-o", "new", "--list=absent", "--list=l2")

    def test_a_file_given_twice(self):
        self.write("a.fa", b">a\nGATTACA\n"), self.write("b.fa", b">b\nTACAGG\n")
        os.link("a.fa", "hard.fa"), os.symlink("a.fa", "soft.fa"), self.write("list", b"a.fa")
        for again in "a.fa", "./a.fa", "hard.fa", "soft.fa", "--list=list":
            self.refused("given twice, first as a.fa", "build", "-onew", "a.fa", "b.fa", again)
        self.refused("given twice", "build", "-onew", "--from=text", "a.fa", "a.fa")
        self.refused("given twice", "build", "-onew", self.build("a.fa"), "index")

    def test_a_file_that_an_index_holds(self):
        os.mkdir("one"), os.mkdir("two")
        for folder, bases in ("one", b"GATTACA"), ("two", b"GATTCCA"):
            self.write(f"{folder}/a.fa", b">chr\n%b\n" % bases)
        self.write("b.fa", b">b\nTACAGG\n"), os.symlink("one/a.fa", "soft.fa")
        self.build("b.fa", "one/a.fa"), self.build("--both-strands", "one/a.fa", index="other")
        self.write("moved", self.bytes_of("a.fa", cwd="one"))
        for inputs in (
            ["index", "one/a.fa"],
            ["soft.fa", "index"],
            ["index", "two/a.fa", os.path.abspath("b.fa")],
            ["--both-strands", "index", "other"],
            ["moved", "b.fa", "one/a.fa"],
        ):
            self.refused("holds it already", "build", "-onew", *inputs)
        self.assertEqual(
            self.bytes_of("index", "two/a.fa"), self.bytes_of("b.fa", "one/a.fa", "two/a.fa")
        )
        for changed in b">c\nTACAGG\n", b">b\nTACAG\n":
            self.bytes_of("index", self.write("b.fa", changed))
        piped = self.build(stdin=b">a\nAC\n", index="piped")
        self.bytes_of(piped, "-", stdin=b">a\nGG\n")

    def test_a_held_file_among_many_alike(self):
        """With equal names and lengths, only the paths tell the files apart."""
        others = "ax/a.fa", "y.x/a.fa", "y/a.fa", "x/b.fa", "x/ba.fa", "x/a.fb", "x/.a.fa"
        for path in map(Path, ["x/a.fa", *others]):
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(b">chr\nGATTACA\n")
        self.write("held", self.bytes_of("../x/a.fa", cwd="y"))
        self.bytes_of("held", *others)
        for seed in range(12):
            inputs = random.Random(seed).sample(["held", "x/a.fa", *others], 2 + len(others))
            cause = r": x/a.fa: .* holds it already, as \.\./x/a.fa;"
            self.refused(cause, "build", "-onew", *inputs)

    def test_damaged_and_false_indexes_are_named(self):
        self.write("a.fa", b">a\nGATTACA\n")
        for path in KEPT.glob("bad-*.r2z"):
            self.refused(re.escape(path.name), "build", "--sections=runs", "-o", "new", path)
        large = bytearray(self.bytes_of("--sections=runs", *self.genomes(2, 100_000)))
        large[len(large) // 2] ^= 1
        self.refused("bad: .*checksum", "build", "-o", "new", "a.fa", self.write("bad", large))

    def test_a_large_false_index_is_named(self):
        """A few of these turn one base into another, which only the result's proof finds."""
        self.write("a.fa", b">a\nGATTACA\n")
        sections = read_sections(self.bytes_of("--sections=runs", *self.genomes(2, 100_000)))
        flags, runs = sections["runs"]
        for at in range(1000, 1060):
            false = runs[:at] + bytes([runs[at] ^ 1]) + runs[at + 1:]
            self.write("bad", write_sections(sections | {"runs": (flags, false)}))
            self.refused("^r2z-build: bad: ", "build", "--sections=links", "-onew", "a.fa", "bad")

    def test_printable_symbols_are_read_back_beside_others(self):
        self.write("a.fa", b">a\nGATTACA\n")
        self.build("--from=bwt", "--collection", "--forward", stdin=b"~\n ", index="edges")
        self.build("a.fa", index="first")
        self.assertEqual(
            self.output("decode", stdin=self.parse("first", "edges")), b"GATTACA\n ~\n"
        )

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
