"""The reports on genomes, against sets of k-mers, and as pandas and SciPy take them."""

import itertools
import math
import pickle
import random
import unittest

from commands import complement, main
from interpreter import np, r2z

try:
    import pandas as pd
    from scipy.cluster.hierarchy import fcluster, linkage
except ImportError:
    raise SystemExit(77)  # skipped

K = 11


def mutated(seeded, bases, changes):
    bases = bytearray(bases)
    for at in seeded.sample(range(len(bases)), changes):
        bases[at] = seeded.choice(b"ACGT".replace(bases[at:at + 1], b""))
    return bytes(bases)


def kmers_of(bases):
    kmers = (bases[at:at + K] for at in range(len(bases) - K + 1))
    return {min(kmer, complement(kmer)) for kmer in kmers}


class Genomes(unittest.TestCase):
    def setUp(self):
        seeded = random.Random(5)
        root = bytes(seeded.choices(b"ACGT", k=600))
        clades = {clade: mutated(seeded, root, 12) for clade in "xy"}
        self.genomes = {
            f"{it}{i}": mutated(seeded, clades[it], 2) for i in (1, 2, 3) for it in "xy"
        }
        self.sets = {name: kmers_of(bases) for name, bases in self.genomes.items()}
        self.index = r2z.build_strings(self.genomes, both_strands=True)

    def test_pairs(self):
        table = pd.DataFrame(self.index.pairs(K, "name"))
        self.assertEqual(list(table), ["first", "second", "shared", "jaccard", "distance"])
        pairs = list(itertools.combinations(self.sets, 2))
        self.assertEqual(list(zip(table["first"], table["second"])), pairs)
        for row in table.itertuples():
            first, second = self.sets[row.first], self.sets[row.second]
            jaccard = len(first & second) / len(first | second)
            self.assertEqual((row.shared, row.jaccard), (len(first & second), jaccard))
            self.assertAlmostEqual(row.distance, -math.log(2 * jaccard / (1 + jaccard)) / K)

    def test_distances_go_to_linkage(self):
        labels, condensed = self.index.distances(K, "name", threads=1)
        self.assertEqual(condensed.tolist(), self.index.pairs(K, "name")["distance"].tolist())
        clusters = fcluster(linkage(condensed, "average"), 2, "maxclust")
        self.assertEqual(len(set(zip((label[0] for label in labels), clusters))), 2)

    def test_one_genome_has_no_pairs(self):
        self.assertEqual(len(pd.DataFrame(self.index.pairs(K, "name", select=["x1"]))), 0)
        self.assertEqual(self.index.distances(K, "name", select=["x1"]).condensed.shape, (0,))

    def test_each(self):
        table = pd.DataFrame(self.index.each(K, "name")).set_index("genome")
        for name, own in self.sets.items():
            others = set().union(*(kmers for other, kmers in self.sets.items() if other != name))
            self.assertEqual(table.loc[name].tolist(), [len(own), len(own - others)])

    def test_markers(self):
        listed = ["y2", "y1", "y3"]
        table = pd.DataFrame(self.index.markers(K, listed, by="name"))
        self.assertEqual(list(table), ["name", "start", "end", "missing", "outside"])
        found = [kmers_of(self.genomes[it.name][it.start:it.end]) for it in table.itertuples()]
        inside = set.intersection(*(self.sets[name] for name in listed))
        outside = set().union(*(self.sets[name] for name in ("x1", "x2", "x3")))
        self.assertEqual(set().union(*found), inside - outside)
        self.assertEqual(max(self.index.markers(K, listed, 1, "name")["missing"]), 1)
        self.assertRaisesRegex(r2z.UsageError, "allow", self.index.markers, K, listed, -1, "name")

    def test_groups_from_a_dict_or_a_series(self):
        clades = {name: name[0] for name in self.genomes}
        sizes = [len(set().union(*(self.sets[it] for it in clades if it[0] == c))) for c in "xy"]
        for by in clades, pd.Series(clades), pd.Series(list("xyxyxy")):
            table = self.index.each(K, by)
            self.assertEqual((list(table["genome"]), list(table["kmers"])), (["x", "y"], sizes))
            self.assertEqual(list(self.index.growth(by)["group"]), ["x", "y"])
            self.assertEqual(set(self.index.markers(K, ["y"], by=by)["name"]), {"y1", "y2", "y3"})
        for missing in None, np.nan, pd.NA, "":
            with self.assertRaisesRegex(r2z.DataError, "no row gives a group to the string 'x2'"):
                self.index.each(K, clades | {"x2": missing})
        self.assertRaisesRegex(r2z.DataError, "no row .* 'y1'", self.index.each, K, {"x1": 1})
        self.assertRaisesRegex(r2z.DataError, "entry 7: 'z'", self.index.each, K, clades | {"z": 1})

    def test_exclusion(self):
        rest = self.index.select(exclude=["x1", 1])
        for each in rest, pickle.loads(pickle.dumps(rest)):
            self.assertEqual(list(each.strings()["name"]), ["x2", "y2", "x3", "y3"])
        self.assertEqual(len(self.index.select(exclude=[]).strings()["name"]), 6)
        self.assertRaisesRegex(r2z.UsageError, "empty", self.index.select, [], ["x1"])


main()
