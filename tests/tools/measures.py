"""The substring counts, against direct counting."""

import json
import random
from fractions import Fraction

from commands import ROOT, CommandTest, main


def substrings(strings, k):
    return [string[i:i + k] for string in strings for i in range(len(string) - k + 1)]


class Measures(CommandTest):
    def figures(self):
        stats = json.loads(self.output("convert", "--json", "index"))
        return stats["delta"], stats["delta_k"], stats["longest_repeat"]

    def distinct(self, lengths):
        lines = self.output("convert", "--distinct", lengths, "index").splitlines()
        self.assertEqual(lines[0], b"k\tdistinct")
        return [tuple(map(int, line.split())) for line in lines[1:]]

    def check(self, strings):
        ks = range(1, max(map(len, strings)) + 3)
        counts = [(k, len(set(substrings(strings, k)))) for k in ks]
        self.assertEqual(self.distinct(f"1-{ks[-1]}"), counts)
        k, count = max(counts, key=lambda each: Fraction(each[1], each[0]))
        repeat = max([0] + [k for k, count in counts if count < len(substrings(strings, k))])
        self.assertEqual(self.figures(), (float(f"{count / k:.6f}"), k * (count > 0), repeat))

    def test_seeded_texts_and_collections(self):
        seeded = random.Random(1)
        for turn in range(24):
            strings = []
            for _ in range(1 if turn % 3 == 0 else seeded.randint(1, 5)):
                unit = bytes(seeded.choices(b"ACGT"[:1 + turn % 4], k=seeded.randrange(30)))
                strings.append(seeded.choice([b"", *strings]) + unit * seeded.randrange(4))
            options = [["--forward"], [], ["--sections=links"], []][turn // 3 % 4]
            if turn % 3 == 0:
                self.build_text(strings[0], *options)
            else:
                self.build(*options, self.write("a.fa", b"".join(b">\n%b\n" % s for s in strings)))
            self.check(strings)

    def test_lengths_past_32_bits_in_any_order(self):
        # (ab)^m has two substrings of each length but its own.
        m = 2**40
        self.build(self.write("a.runs", b"98 %d\n0 1\n97 %d\n" % (m, m)))
        self.assertEqual(
            self.distinct(f"{2 * m - 1}-{2 * m + 1},70000,1"),
            [(2 * m - 1, 2), (2 * m, 1), (2 * m + 1, 0), (70000, 2), (1, 2)],
        )
        self.assertEqual(self.figures(), (2, 1, 2 * m - 2))

    def test_the_complexity_of_1976_counts_triples(self):
        self.build_text(b"1001111011000010")
        self.assertEqual(self.output("convert", "--triples", "--count", "index"), b"6\n")

    def test_refusals(self):
        old = ROOT / "tests/files/good-example.r2z"
        self.assertIsNone(json.loads(self.output("convert", "--json", old))["delta"])
        self.refused("no links.*with: r2z-build", "convert", "--distinct", "3", old)
        for lengths in ("0", "3-2", "", "1,,2", "x", "1-99999999999"):
            self.refused("--distinct", "convert", "--distinct", lengths, old, status=2)


main()
