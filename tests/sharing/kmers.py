"""What the genomes share, against direct counting."""

import itertools
import random
import re
import subprocess
from collections import Counter, defaultdict
from fractions import Fraction
from math import comb

from commands import complement, main, thinned
from scaled import ScaledTest
from seeded import collection, fasta, gappy, is_dna, paired, plain_bwt, rows_of


def kmers_of(string, k, both, acgt):
    """Each one's start, and what it counts as."""
    for at in range(len(string) - k + 1):
        kmer = string[at:at + k]
        if not (both or acgt) or re.fullmatch(b"[ACGT]*", kmer):
            yield at, min(kmer, complement(kmer)) if both else kmer


def holders_of(strings, genomes, *kind):
    holders = defaultdict(set)
    for string, genome in zip(strings, genomes):
        for _, kmer in kmers_of(string, *kind):
            holders[kmer].add(genome)
    return holders


class Sharing(ScaledTest):
    def check_curves(self, table, holders, count, every=1):
        head, *rows = rows_of(table)
        self.assertEqual(head, [b"genomes", b"kmers", b"pan", b"core"])
        histogram = Counter(map(len, holders.values()))
        expected = [(m, histogram[m]) for m in range(1, count + 1)]
        self.assertEqual([(int(row[0]), int(row[1])) for row in rows], expected)
        for m in range(1, count + 1, every):
            ways = comb(count, m)
            pan = sum(Fraction(h * (ways - comb(count - i, m)), ways) for i, h in histogram.items())
            core = sum(Fraction(h * comb(i, m), ways) for i, h in histogram.items())
            for printed, exact in zip(rows[m - 1][2:], (pan, core)):
                self.assertLessEqual(abs(Fraction(printed.decode()) - exact), Fraction(1, 200))

    def check_along(self, graph, names, strings, holders, *kind):
        expected = []
        for name, string in zip(names, strings):
            counts = [(at, len(holders[kmer])) for at, kmer in kmers_of(string, *kind)]
            for (_, count), alike in itertools.groupby(
                enumerate(counts), lambda it: (it[1][0] - it[0], it[1][1])
            ):
                starts = [at for _, (at, _) in alike]
                expected.append([name, *(b"%d" % it for it in (starts[0], starts[-1] + 1, count))])
        self.assertEqual(rows_of(graph), expected)

    def test_seeded_collections(self):
        for seed in thinned(range(160)):
            seeded = random.Random(seed)
            strings = gappy(seed) if seed % 3 == 0 else collection(seed) + collection(seed // 2)
            genomes = [seeded.randrange(4) for _ in strings]
            names = [b"g%d#%d" % (genome, i) for i, genome in enumerate(genomes)]
            both, acgt, forward = (seeded.random() < 0.5 for _ in range(3))
            k = seeded.choice([1, 3, 5, 7, 21] + [2, 4, 30] * (not both))
            self.write("names", b"\n".join(names))
            self.write("a.bwt", plain_bwt(paired(strings) if both else strings))
            strands = ["--one-strand"] * (not both)
            building = (strands or ["--both-strands"]) + ["--forward"] * forward
            self.build("--collection", "--names=names", *building, "a.bwt")
            asking = [f"--sharing={k}", "--by=sample", *["--acgt"] * acgt, *strands, "index"]
            acgt |= is_dna(strings)
            if seed % 2:
                chosen = seeded.sample(range(len(strings)), seeded.randint(1, len(strings)))
                asking += ["--select", self.write("list", b"\n".join(names[it] for it in chosen))]
                strings, genomes, names = (
                    [it[i] for i in chosen] for it in (strings, genomes, names)
                )
            holders = holders_of(strings, genomes, k, both, acgt)
            self.check_curves(self.output("convert", *asking), holders, len(set(genomes)))
            leader = seeded.choice(genomes)
            own = [
                [it for it, genome in zip(each, genomes) if genome == leader]
                for each in (names, strings)
            ]
            graph = self.output("convert", f"--along=g{leader}", *asking)
            self.check_along(graph, *own, holders, k, both, acgt)

    def test_more_genomes_than_a_word_or_a_block_holds(self):
        for count, threads in ((65, 1), (200, 3), (513, 1), (1300, 2)):
            seeded = random.Random(count)
            strings = [bytes(seeded.choices(b"ACGT", k=120))]
            while len(strings) < count:
                left, right, cut = *seeded.choices(strings, k=2), seeded.randrange(120)
                strings.append(left[:cut] + bytes(seeded.choices(b"ACGTN")) + right[cut + 1:])
            both = count > 300
            self.build(
                "--from=fasta", "--sections=links", *["--both-strands"] * both, stdin=fasta(strings)
            )
            holders = holders_of(strings, range(count), 9, both, True)
            asking = ["convert", "--sharing=9", "--by=name", f"--threads={threads}", "index"]
            asking += ["--one-strand"] * (not both)
            self.check_curves(self.output(*asking), holders, count, every=37)
            self.check_along(
                self.output(*asking, "--along=s7"), [b"s7"], strings[7:], holders, 9, both, True
            )

    def test_bedtools_reads_the_graph(self):
        self.build("--from=fasta", stdin=fasta([b"GATTACAGGC", b"GATTCCAGGC"]))
        asked = "--sharing=3", "--one-strand", "--by=name", "--along=s1"
        graph = self.warned(None, "convert", *asked, "-o", "a.bedgraph", "index")
        self.write("whole.bed", b"s1\t0\t10\n")
        command = "bedtools map -a whole.bed -b a.bedgraph -c 4 -o collapse".split()
        self.assertEqual(graph + subprocess.check_output(command), b"s1\t0\t10\t2,1,2\n")

    def test_a_single_text(self):
        table = self.output("convert", "--sharing=2", "--by=name", self.build_text(b"abcab"))
        self.assertEqual(table.split()[4:], [b"1", b"3", b"3.00", b"3.00"])

    def test_refusals(self):
        self.build("--from=fasta", "--both-strands", stdin=b">a\nACGT\n>a\nAC\n")
        self.refused("odd, since", "convert", "--sharing=4", "index", status=2)
        for options in (["--by=file"], ["--along=a"], ["--sharing=3", "--count"]):
            self.refused("--sharing", "convert", *options, "index", status=2)
        for genome, cause in (("b", "none is called 'b'"), ("a", "more than one string is called")):
            result = self.call("convert", "--sharing=3", "--by=name", "--along", genome, "index")
            self.assertEqual((result.returncode, result.stdout), (1, b""))
            self.assertIn(cause.encode(), result.stderr)
        self.refused(
            "no links", "convert", "--sharing=3", self.build_text(b"a", "--sections=paper")
        )

    def test_past_32_bits(self):
        strings = [
            "A* C2 G* T",
            "C T**3 G N* A*7 C2 G3",
            "A C*5 G2 N T*1 C G A**",
            "T2 G** C2 T A2",
        ]
        for building in ([], ["--forward"], ["--both-strands"]):

            def answer(scale):
                self.build_scaled(strings, scale, *building)
                given = ["--by=name", *["--one-strand"] * (building != ["--both-strands"]), "index"]
                asking = [[f"--sharing={k}", *given] for k in (5, scale + 3)]
                tables = [rows_of(self.output("convert", *it)) for it in asking]
                for _, *rows in tables:
                    self.assertEqual(float(rows[-1][2]), sum(int(row[1]) for row in rows))
                    self.assertEqual(rows[0][2], rows[0][3])
                graphs = (
                    self.output("convert", f"--along={it}", *each) for it in "12" for each in asking
                )
                return repr([[row[1] for row in it] for it in tables]).encode() + b"".join(graphs)

            self.check_scales(answer)

    def test_a_tandem_repeat_with_a_gap_in_each_period(self):
        """(ACGN)^m. Its runs are N^m, the end marker, A^m, C^m and G^m."""
        m = 2**40
        self.build(
            "--from=runs", "--forward", stdin=b"78 %d\n0 1\n65 %d\n67 %d\n71 %d\n" % (m, m, m, m)
        )
        for k, kmers in ((2, 2), (3, 1), (4, 0), (2**41 + 1, 0)):
            table = self.output("convert", f"--sharing={k}", "--by=name", "index")
            self.assertEqual(int(rows_of(table)[1][1]), kmers)


main()
