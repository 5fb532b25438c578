"""Both strands, against a parser that only searches strings."""

import gzip
import random
import re
import unittest
from pathlib import Path

from commands import NEWLINE, SAMPLES, SANITIZED, CommandTest, complement, lines_of, main, thinned
from seeded import collection, fasta, paired, plain_bwt, rows_of

ROPEBWT = SAMPLES / "ropebwt3"
COLI = Path("/usr/share/doc/ragout/examples/E.Coli/references")


def occurs_earlier(strings, number, at, length):
    wanted = strings[number][at:at + length]
    earlier = [*strings[:number], *map(complement, strings[:number])]
    return wanted in strings[number][:at + length - 1] or any(wanted in each for each in earlier)


def copy_lengths(strings, triples):
    for number, string in enumerate(strings):
        at = 0
        while at <= len(string):
            length = 0
            while at + length < len(string) and occurs_earlier(strings, number, at, length + 1):
                length += 1
            yield length
            at += length + (triples or length == 0)


class Strands(CommandTest):
    def build_fasta(self, strings, *options, index="index"):
        return self.build("--from=fasta", *options, "-", index=index, stdin=fasta(strings))

    def bwt_options(self, strings):
        self.write("pairs.bwt", plain_bwt(strings))
        return ["--both-strands", "--collection", "--order=byte", "pairs.bwt"]

    def check_tsv(self, tsv, strings, triples=False, marker=b"\n"):
        text = b"".join(string + marker for string in strings)
        rows = rows_of(tsv)
        self.assertEqual([int(row[2]) for row in rows], list(copy_lengths(strings, triples)))
        at = 0
        for *numbers, strand in rows:
            position, source, length, *symbol = map(int, numbers)
            self.assertEqual((position, len(symbol)), (at, triples))
            copied = text[source:source + length]
            if strand == b"-":
                self.assertIn(marker, text[source + length:at])
                copied = complement(copied)
            else:
                self.assertEqual(strand, b"+")
                self.assertTrue(length == 0 or source < at)
            self.assertEqual(copied, text[at:at + length])
            if triples or length == 0:
                self.assertEqual(symbol[0] if triples else source, text[at + length])
            at += length + (triples or length == 0)

    def check_bedpe(self, bedpe, strings):
        def interval(name, start, end):
            return strings[int(name.lstrip(b"s"))][int(start):int(end)]

        rows = rows_of(bedpe)
        self.assertEqual(sum(len(interval(*row[:3])) for row in rows), sum(map(len, strings)))
        for row in rows:
            self.assertEqual(row[6:9], [b".", b".", b"+"])
            if row[3] == b".":
                self.assertEqual(row[4:6] + row[9:], [b"-1", b"-1", b"."])
            else:
                source = interval(*row[3:6])
                self.assertEqual(
                    interval(*row[:3]), {b"+": source, b"-": complement(source)}[row[9]]
                )

    def test_every_engine_and_output(self):
        for seed in thinned(range(36)):
            strings = collection(seed)
            sections = ["all", "links", "paper"][seed % 3]
            forward, triples = ["--forward"] * (seed // 3 % 2), ["--triples"] * (seed // 6 % 2)
            self.build_fasta(strings, "--both-strands", f"--sections={sections}", *forward)
            engines = ["induction"] * (sections != "paper")
            engines += ["move", "paper"][:2 - len(forward)] * (sections != "links")
            text = b"".join(string + b"\n" for string in strings)
            with self.subTest(seed):
                for engine in engines:
                    tsv = self.output(
                        "convert", f"--engine={engine}", "--threads=2", *triples, "index"
                    )
                    self.check_tsv(tsv, strings, bool(triples))
                self.assertEqual(self.output("decode", stdin=tsv), text)
                packed = self.output("convert", "--format=lz77", *triples, "index")
                self.assertEqual(self.output("decode", stdin=packed), text)
                wide = self.output("decode", "--width=2", stdin=packed)
                self.assertEqual(wide, text.decode().encode("utf-16-le"))
                growth = rows_of(self.output("convert", "--growth", *triples, "index"))[1:]
                self.assertEqual([int(row[1]) for row in growth], list(map(len, strings)))
                self.assertEqual(int(growth[-1][3]), tsv.count(b"\n"))
                self.check_bedpe(self.output("convert", "--format=bedpe", "index"), strings)
                self.assertIn(b"contents: ok", self.output("dump", "--verify", "index"))
                if sections != "links":
                    back = self.output("extract", "index")
                    self.assertEqual(re.sub(b">.*|\n", b"", back), b"".join(strings))

    def test_shards_merge_to_the_same_bytes(self):
        for seed in thinned(range(8)):
            strings = collection(100 + seed)
            self.build_fasta(strings, "--both-strands", "--splits=5")
            options = [f"--engine={['move', 'paper'][seed // 2 % 2]}"]
            options += ["--triples"] * (seed % 2)
            parts = [f"part{shard}" for shard in range(1, 6)]
            for part in parts:
                self.output("convert", *options, f"--shard={part[-1]}/5", "-o", part, "index")
            for form in ["tsv", "lz77", "bedpe"][:3 - seed % 2]:
                self.assertEqual(
                    self.output(
                        "merge", f"--format={form}", *["--index=index"] * (form == "bedpe"), *parts
                    ),
                    self.output("convert", *options, f"--format={form}", "index"),
                )
        self.refused(
            "no place for the strand; use lz77, tsv or bedpe", "merge", "--format=u64", *parts
        )

    def test_merging_to_bedpe_needs_the_right_index(self):
        self.build_fasta([b"GATTACA", b"TACA"])
        self.build_fasta([b"GATTACA", b"TACC"], index="other")
        self.output("convert", "--shard=1/1", "-o", "part", "index")
        merged = self.output("merge", "--format=bedpe", "--index=index", "part")
        self.assertEqual(merged, self.output("convert", "--format=bedpe", "index"))
        self.refused("give --index", "merge", "--format=bedpe", "part", status=2)
        self.refused("foreign part.*other", "merge", "--format=bedpe", "--index=other", "part")
        self.refused("same file", "merge", "-f", "--index=index", "-o", "index", "part")

    def test_a_bwt_of_pairs(self):
        for seed in thinned(range(12)):
            strings = collection(200 + seed)
            options = self.bwt_options(paired(strings))
            options.append(f"--sections={['all', 'links', 'paper'][seed % 3]}")
            self.check_tsv(self.parse("--forward", *options), strings, marker=b"!")
            self.check_tsv(self.parse(*options), [each[::-1] for each in strings], marker=b"!")
            self.check_bedpe(self.output("convert", "--format=bedpe", "index"), strings)

    def test_ropebwt3_and_its_names(self):
        strings = lines_of("dna.txt")
        names = b"".join(b"s%d\t%d\t0\t60\t61\n" % (i, len(s)) for i, s in enumerate(strings))
        options = ["--both-strands", "--forward", ROPEBWT / "dna.both.fmd"]
        self.build("--names", self.write("names", names), *options)
        self.build_fasta(strings, "--both-strands", "--forward", index="sorted")
        for report in (["--growth-by=name", "--new=31"], ["--distinct=31"], ["--new=12"]):
            self.assertEqual(
                self.output("convert", *report, "index"), self.output("convert", *report, "sorted")
            )
        self.check_bedpe(self.output("convert", "--format=bedpe", "index"), strings)
        self.refused("each needs", "build", "-onew", "--names=names", "--one-strand", *options[1:])
        self.write("names", names * 2)
        self.refused("one name", "build", "-onew", "--names=names", *options)

    def test_pairs_are_found_without_an_option(self):
        both = ROPEBWT / "dna.both.fmd"
        for sections in "all", "links", "paper", "runs":
            options = "build", "-o-", "--forward", f"--sections={sections}", both
            self.assertEqual(self.warned(None, *options), self.output(*options, "--both-strands"))
        for options, z in ([], b"676\n"), (["--one-strand"], b"1256\n"):
            self.build("--forward", *options, both)
            self.assertEqual(self.output("convert", "--count", "index"), z)
        self.follow_advice("one strand", "convert", "--new=31", "index")
        self.assertEqual(self.output("convert", "--count", "NEW.r2z"), b"676\n")
        a, b = b"GATTACAGGC", b"GATTCCAGGT"
        for strings, pairs in (
            (paired([a, b""]), True),
            ([a, b"GCCTGTAACT"], False),
            ([a, b, complement(a), complement(b)], False),
            ([b"", b""], False),
            ([b"NN", b"NN"], False),
        ):
            self.build(*self.bwt_options(strings)[1:])
            self.assertEqual(b"both_strands" in self.output("dump", "--json", "index"), pairs)

    def test_a_bwt_that_is_not_pairs(self):
        for name in ("dna.fwd.fmd", "dna.rclo.fmd", "dna.rlo.fmd"):
            self.refused_input("not both strands", ROPEBWT / name, "--both-strands")
        self.refused_input("single text", SAMPLES / "bigbwt/text.txt.bwt", "--both-strands")
        good = [b"GATTACA" * 40, complement(b"GATTACA" * 40)]
        false_pairs = [
            [b"ACGGT", b"ACGCT"],  # the same letters in another order
            [b"ACGGT", b"TGCCA"],  # the complement, not reversed
            [b"AAGT", b"AAGT"],
            [b"AC" * 90 + b"GT" * 90, b"AC" * 89 + b"GTAC" + b"GT" * 89],
        ]
        for sections in ("all", "links", "paper"):
            for pair in false_pairs:
                *options, path = self.bwt_options(good + pair)
                cause = "string 3 is not the reverse complement of string 2"
                self.refused_input(cause, path, f"--sections={sections}", *options)
        for cause, strings in (("is odd", [b"AT"]), ("`U`.*U to T", [b"AU", b"AU"])):
            *options, path = self.bwt_options(strings)
            self.refused_input(cause, path, *options)

    def test_letters_without_a_complement(self):
        self.refused_input(
            "line 4: `U`.*U to T", self.write("r.fa", b">a\nAC\n>b\nacgu\n"), "--both-strands"
        )
        protein = b"@a\n%bE\n+\n%bI\n" % (b"A" * 40, b"I" * 40)
        self.refused_input("line 2: `E`.*protein", self.write("p.fq", protein), "--both-strands")
        self.refused(
            "as FASTA", "build", "-onew", "--both-strands", "--from=text", "r.fa", status=2
        )

    def test_a_string_longer_than_the_block_in_memory(self):
        seeded = random.Random(1)
        units = [bytes(seeded.choices(b"ACGT", k=1000)) for _ in range(4)]
        long = b"".join(seeded.choices(units, k=17_000)) + b"GATTACA"
        self.build_fasta([long, complement(long), long[5:]], "--both-strands", "--sections=links")
        last = rows_of(self.output("convert", "--format=bedpe", "index"))[-2:]
        self.assertEqual(last[0][:6], b"s1 0 17000007 s0 0 17000007".split())
        self.assertEqual((last[0][9], last[1][:3]), (b"-", [b"s2", b"0", b"17000002"]))
        self.output("dump", "--verify", "index")  # the later strings' second strands

    def test_figures_and_what_they_count(self):
        strings = collection(7)
        self.build_fasta(strings, "--both-strands")
        self.build_fasta(paired(strings), index="spelled")
        stats = self.output("convert", "--stats", "index").decode()
        self.assertIn(f"n          {sum(map(len, strings)) + len(strings)}\n", stats)
        self.assertIn(f"z          {len(list(copy_lengths(strings, False)))}\n", stats)
        self.assertIn("both strands", stats)
        for line in self.output("convert", "--stats", "spelled").decode().splitlines():
            if line.startswith(("r_reversed ", "delta", "at k", "repeat")):
                self.assertIn(line, stats)
        self.assertIn(b'"both_strands": true', self.output("convert", "--json", "index"))
        distinct = self.call("convert", "--distinct=1-20", "index")
        self.assertEqual(distinct.stdout, self.output("convert", "--distinct=1-20", "spelled"))
        self.assertIn(b"both strands", distinct.stderr)
        for form in ("u64", "u40", "u32"):
            self.refused("use lz77, tsv or bedpe", "convert", f"--format={form}", "-oout", "index")

    def test_false_strands_in_a_parse(self):
        for cause, tsv in (
            ("wholly before", b"0\t65\t0\t+\n1\t0\t2\t-\n"),
            ("wholly before", b"0\t65\t0\t-\n"),
            ("no complement", b"0\t69\t0\t+\n1\t0\t1\t-\n"),
            ("line 2: expected a strand", b"0\t65\t0\t+\n1\t0\t1\n"),
            ("line 1: .* found 'NaN'", b"NaN\t65\t0\t+\n1\t0\t1\t+\n"),
            ("line 2: it has a strand", b"0\t65\t0\n1\t0\t1\t-\n"),
        ):
            self.refused(cause, "decode", self.write("p.tsv", tsv))
        saved = b'position,source,length,strand\r\n0,65,0,"+"\r\n1,10,0,"+"\r\n2,0,1,"-"\r\n'
        self.assertEqual(self.output("decode", "--width=2", stdin=saved), b"A\0\n\0T\0")

    @unittest.skipIf(SANITIZED, "whole genomes take too long under a sanitizer")
    def test_two_genomes_on_opposite_strands(self):
        files = [next(COLI.glob(name + "*")) for name in ("MG1655", "DH1")]
        self.build("--sections=links", *files)
        Path("mended").write_bytes(self.follow_advice("one strand", "convert", "--new=31", "index"))
        for asked, dh1 in (
            (["--new=31", "--one-strand", "index"], (386_856, 4_495_771, 792)),
            (["--new=31", "mended"], (534, 248, 245)),
        ):
            growth = rows_of(self.output("convert", "--growth-by=name", *asked))
            names = [row[0] for row in rows_of(self.output("convert", *asked))]
            found = [(int(row[2]), int(row[4]), names.count(row[0])) for row in growth[1:]]
            self.assertEqual((found[0][1:], found[1]), ((4_553_308, 559), dh1))
        genomes = [b"".join(gzip.decompress(each.read_bytes()).split(b"\n")[1:]) for each in files]
        decoded = self.output("decode", stdin=self.output("convert", "--format=lz77", "mended"))
        self.assertTrue(decoded.split(bytes([NEWLINE]))[:2] == genomes)


main()
