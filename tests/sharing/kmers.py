"""What the genomes share, against direct counting."""

import itertools
import random
import re
import subprocess
from collections import Counter, defaultdict
from fractions import Fraction
from math import comb, log
from pathlib import Path

from commands import complement, main, thinned
from scaled import HUGE, ScaledTest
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


def stretches_of(names, strings, value, *kind):
    """Each longest one of k-mers with one value: its name, first start, last start and value."""
    for name, string in zip(names, strings):
        values = [(at, value(kmer)) for at, kmer in kmers_of(string, *kind)]
        for (_, own), alike in itertools.groupby(
            enumerate(values), lambda it: (it[1][0] - it[0], it[1][1])
        ):
            starts = [at for _, (at, _) in alike]
            yield name, starts[0], starts[-1], own


def sets_of(holders, genomes):
    """The k-mers of each genome, in the order of their first strings."""
    sets = {genome: set() for genome in genomes}
    for kmer, some in holders.items():
        for genome in some:
            sets[genome].add(kmer)
    return list(sets.values())


def crossed(count, size):
    """Each genome joins two earlier ones, with a new letter between them."""
    seeded = random.Random(count)
    strings = [bytes(seeded.choices(b"ACGT", k=size))]
    while len(strings) < count:
        left, right, cut = *seeded.choices(strings, k=2), seeded.randrange(size)
        letter = seeded.choices(b"ACGTN", [9, 9, 9, 9, 1])
        strings.append(left[:cut] + bytes(letter) + right[cut + 1:])
    return strings


def lines(*rows):
    return [[it if isinstance(it, bytes) else b"%d" % it for it in row] for row in rows]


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
        found = stretches_of(names, strings, lambda kmer: len(holders[kmer]), *kind)
        self.assertEqual(rows_of(graph), lines(*((a, b, c + 1, d) for a, b, c, d in found)))

    def check_markers(self, bed, listed, allow, names, strings, holders, k, *kind):
        def counts(kmer):
            return len(listed - holders[kmer]), len(holders[kmer] - listed)

        found = stretches_of(names, strings, counts, k, *kind)
        expected = ((a, b, c + k, *d) for a, b, c, d in found if sum(d) <= allow)
        self.assertEqual(rows_of(bed), lines(*expected))

    def check_each(self, table, labels, sets, holders):
        private = (sum(len(holders[kmer]) == 1 for kmer in own) for own in sets)
        expected = lines((b"genome", b"kmers", b"private"), *zip(labels, map(len, sets), private))
        self.assertEqual(table.splitlines(), list(map(b"\t".join, expected)))

    def check_pair(self, printed, one, other, k):
        """The distance, and before it perhaps the shared k-mers and the Jaccard index."""
        shared = len(one & other)
        jaccard = shared / len(one | other) if shared else 0
        distance = -log(2 * jaccard / (1 + jaccard)) / k if shared else one is not other
        for text, exact in zip(printed[::-1], (distance, jaccard, shared)):
            self.assertRegex(text, rb"^\d")
            self.assertLessEqual(abs(float(text) - exact), 6e-6 * exact)

    def check_pairs(self, table, labels, sets, k):
        head, *rows = rows_of(table)
        self.assertEqual(head, b"first second shared jaccard distance".split())
        self.assertEqual([tuple(it[:2]) for it in rows], list(itertools.combinations(labels, 2)))
        for row, pair in zip(rows, itertools.combinations(sets, 2)):
            self.check_pair(row[2:], *pair, k)

    def check_shared(self, rows, sets):
        """A quicker check, of that column alone. There may be fewer rows than pairs."""
        numbers = defaultdict(itertools.count().__next__)
        masks = [sum(1 << numbers[kmer] for kmer in own) for own in sets]
        exact = ((a & b).bit_count() for a, b in itertools.combinations(masks, 2))
        wrong = [row for row, shared in zip(rows, exact) if int(row.split()[2]) != shared]
        self.assertEqual(wrong[:3], [])

    def check_phylip(self, matrix, labels, sets, k):
        count, *rows = map(bytes.split, matrix.splitlines())
        self.assertEqual((count, [row[0] for row in rows]), ([b"%d" % len(sets)], labels))
        for row, one in zip(rows, sets):
            for text, other in zip(row[1:], sets, strict=True):
                self.check_pair([text], one, other, k)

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
            self.build("--collection", "--order=byte", "--names=names", *building, "a.bwt")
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
            labels, sets = [b"g%d" % it for it in dict.fromkeys(genomes)], sets_of(holders, genomes)
            self.check_each(self.output("convert", "--each", *asking), labels, sets, holders)
            self.check_pairs(self.output("convert", "--pairs", *asking), labels, sets, k)
            matrix = self.output("convert", "--pairs", "--format=phylip", *asking)
            self.check_phylip(matrix, labels, sets, k)
            others = sorted(set(genomes) - {leader})
            listed = [leader, *seeded.sample(others, seeded.randint(0, len(others)))]
            self.write("listed", b"".join(b"g%d\n" % it for it in listed))
            for allow in (0, seeded.randint(1, 3)):
                bed = self.output("convert", "--markers=listed", f"--allow={allow}", *asking)
                self.check_markers(bed, set(listed), allow, *own, holders, k, both, acgt)

    def check_many(self, count, size, threads, both):
        """Checks all but the pairs, and returns the arguments and the k-mers of each genome."""
        strings, kind = crossed(count, size), (9, both, True)
        self.build(
            "--from=fasta", "--sections=links", *["--both-strands"] * both, stdin=fasta(strings)
        )
        holders = holders_of(strings, range(count), *kind)
        asking = ["convert", "--sharing=9", "--by=name", f"--threads={threads}", "index"]
        asking += ["--one-strand"] * (not both)
        self.check_curves(self.output(*asking), holders, count, every=37 if count < 2000 else count)
        own = [b"s7"], strings[7:], holders
        self.check_along(self.output(*asking, "--along=s7"), *own, *kind)
        labels, sets = [b"s%d" % it for it in range(count)], sets_of(holders, range(count))
        self.check_each(self.output(*asking, "--each"), labels, sets, holders)
        listed = [7, *range(8, count, 3)]
        self.write("listed", b"\n".join(labels[it] for it in listed))
        bed = self.output(*asking, "--markers=listed", f"--allow={count}")
        self.check_markers(bed, set(listed), count, *own, *kind)
        return asking, sets

    def test_more_genomes_than_a_word_or_a_block_holds(self):
        for count, threads in ((64, 1), (65, 1), (200, 3), (513, 1), (1100, 2)):
            asking, sets = self.check_many(count, 120, threads, both=count > 300)
            rows = self.output(*asking, "--pairs").splitlines()[1:]
            self.assertEqual(len(rows), comb(count, 2))
            self.check_shared(rows, sets)

    def test_enough_genomes_to_narrow_the_log_once(self):
        asking, sets = self.check_many(6200, 60, 2, both=False)
        with subprocess.Popen(
            ["r2z-convert", "--quiet", "--pairs", *asking[1:]], stdout=subprocess.PIPE
        ) as process:
            rows = list(itertools.islice(process.stdout, 1, 100_001))
        self.assertEqual(len(rows), 100_000)
        self.check_shared(rows, sets)

    def test_enough_genomes_to_narrow_the_log_twice(self):
        self.check_many(22_000, 24, 1, both=False)

    def test_the_pairs_against_kmc(self):
        seeded = random.Random(1)
        strings = crossed(12, 4000)[8:]
        for number, string in enumerate(strings):
            contigs = string[:1500], complement(string[1400:]), bytes(seeded.choices(b"ACGT", k=99))
            self.write(f"{number}.fa", fasta(contigs))
            command = f"kmc -k31 -ci1 -m2 -t1 -n64 -fm {number}.fa {number} ."
            subprocess.run(command.split(), check=True, capture_output=True)
        self.build("--both-strands", *(f"{it}.fa" for it in range(4)))
        expected = []
        for one, other in itertools.combinations(range(4), 2):
            for command in (f"simple {one} {other} intersect both", "transform both dump list"):
                subprocess.run(f"kmc_tools -t1 -hp {command}".split(), check=True)
            shared = Path("list").read_text().count("\n")
            expected.append((b"%d.fa" % one, b"%d.fa" % other, shared))
        table = self.output("convert", "--sharing=31", "--pairs", "index")
        self.assertEqual([row[:3] for row in rows_of(table)[1:]], lines(*expected))

    def test_quicktree_joins_the_relatives(self):
        one, other = (bytes(random.Random(it).choices(b"ACGT", k=300)) for it in (1, 2))
        strings = [one, one[:100] + other[100:], one[:280], one[:90] + other[100:]]
        self.build("--from=fasta", "--both-strands", stdin=fasta(strings))
        asked = "--sharing=15", "--by=name", "--pairs", "--format=phylip"
        self.write("matrix", self.output("convert", *asked, "index"))
        tree = subprocess.check_output("quicktree -upgma -in m matrix".split())
        pairs = re.findall(rb"\(\s*(s\d):[^,]*,\s*(s\d):", tree)
        self.assertEqual(sorted(map(sorted, pairs)), [[b"s0", b"s2"], [b"s1", b"s3"]])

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

    def test_refusals_of_markers(self):
        self.build("--from=fasta", "--both-strands", stdin=b">a#1\nAC\n>a#2\nAC\n>track#1\nAC\n")
        asking = "convert", "--sharing=1", "--by=sample", "--markers=listed", "index"
        for listed, cause in ((b"a#1", "part of one .* 'a#2'"), (b"track\na", "of 'track#1'")):
            self.write("listed", listed)
            self.refused(cause, *asking)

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
                graphs = [
                    self.output("convert", f"--along={it}", *each) for it in "12" for each in asking
                ]
                self.write("listed", b"1\n0\n")
                reports = ["--each"], ["--markers=listed", "--allow=2"]
                graphs += [self.output("convert", *it, *each) for it in reports for each in asking]
                tables = [[row[1] for row in it] for it in tables]
                return repr(tables).encode() + b"".join(graphs)

            self.check_scales(answer)

    def test_weights_past_32_bits(self):
        """With k the scale, each end of a run gives nearly that many distinct k-mers."""
        strings = ["A* C*", "A* C* G*", "C* G* N T* A*", "T* A* C*", "G* T*"]
        for building in (["--one-strand"], ["--both-strands"]):

            def answer(scale):
                self.build_scaled(strings, scale, *building)
                asking = [f"--sharing={scale + 1}", "--by=name", "index"]
                asking += building * (building == ["--one-strand"])
                pairs = rows_of(self.output("convert", "--pairs", *asking))
                return repr([it[:3] for it in pairs]).encode() + self.output(
                    "convert", "--each", *asking
                )

            self.assertEqual(self.check_scales(answer)[:3], [0, 1, HUGE])

    def test_markers_pass_over_a_tandem_repeat(self):
        """(ACG)^m, AC and CG. The counts change in each period, but no k-mer is allowed."""

        def runs_of(m):
            return zip(b"GCG\nG\nA\nAC", (1, 1, 1, 1, m - 1, 1, 2, 1, m - 1, m + 1))

        small = plain_bwt([b"ACG" * 5, b"AC", b"CG"]).replace(b"!", b"\n")
        self.assertEqual(b"".join(bytes([c]) * size for c, size in runs_of(5)), small)
        runs = b"".join(b"%d %d\n" % run for run in runs_of(2**40))
        self.build("--from=runs", "--collection", "--forward", stdin=runs)
        asking = "convert", "--by=name", "--one-strand", "index"
        table = self.output(*asking, "--sharing=2", "--each")
        self.assertEqual(table.split()[3:], b"0 3 1 1 1 0 2 1 0".split())
        self.write("listed", b"0\n")
        self.assertEqual(self.output(*asking, "--sharing=1", "--markers=listed"), b"")

    def test_a_tandem_repeat_with_a_gap_in_each_period(self):
        """(ACGN)^m. Its runs are N^m, the end marker, A^m, C^m and G^m."""
        m = 2**40
        self.build(
            "--from=runs", "--forward", stdin=b"78 %d\n0 1\n65 %d\n67 %d\n71 %d\n" % (m, m, m, m)
        )
        for k, kmers in ((2, 2), (3, 1), (4, 0), (2**41 + 1, 0)):
            table = self.output("convert", f"--sharing={k}", "--by=name", "index")
            self.assertEqual(int(rows_of(table)[1][1]), kmers)
            asking = "convert", f"--sharing={k}", "--by=name", "index"
            self.assertEqual(rows_of(self.output(*asking, "--each"))[1][1:], [b"%d" % kmers] * 2)
            self.assertEqual(self.output(*asking, "--pairs", "--format=phylip"), b"1\n0 0\n")
            if kmers == 0:
                self.assertEqual(self.output(*asking, "--along=0"), b"")


main()
