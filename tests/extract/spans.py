"""Many strings and regions in any order, against slices of the strings."""

import random

from commands import complement, main, thinned
from scaled import HUGE, ScaledTest


def lines(entries):
    return "".join(f"{it}\n" for it in entries).encode()


def records(fasta):
    return [b"".join(record.split(b"\n")[1:]) for record in fasta.split(b">")[1:]]


class Spans(ScaledTest):
    def check(self, strings, seeded, *arguments):
        numbers = seeded.sample(range(len(strings)), len(strings) * 3 // 4)
        numbers[:9] = sorted(numbers[:9])
        output = self.output("extract", *arguments, "--select=-", "index", stdin=lines(numbers))
        found = records(output) if output[:1] == b">" else output.split(b"\n")[:-1]
        self.assertTrue(found == [strings[it] for it in numbers])
        rows, expected = [], []
        for number in seeded.choices(range(len(strings)), k=2 * len(strings)):
            start, end = sorted(seeded.choices(range(len(strings[number]) + 1), k=2))
            strand = seeded.choice("+-")
            rows.append(f"{number} {start} {end} . 0 {strand}")
            part = strings[number][start:end]
            expected.append(complement(part) if strand == "-" else part)
        output = self.output("extract", *arguments, "-r-", "index", stdin=lines(rows))
        self.assertTrue(records(output) == expected)

    def build_strings(self, strings, *options):
        self.build(*options, stdin=b"".join(b">%d\n%b\n" % it for it in enumerate(strings)))

    def test_short_strings(self):
        for seed in thinned(range(28)):
            seeded = random.Random(seed)
            base = bytes(seeded.choices(b"ACGT", k=60))
            strings = [base[seeded.randrange(61):] for _ in range(seeded.choice([2, 30, 600]))]
            self.build_strings(
                strings, *["--both-strands"] * (seed % 2), *["--forward"] * (seed % 3)
            )
            if seed % 4 == 2:
                runs = self.output("dump", "--runs", "index")
                self.build("--from=runs", "--collection", "--one-strand", stdin=runs)
                strings = strings if seed % 3 else [it[::-1] for it in strings]
            self.check(strings, seeded)

    def test_more_than_a_window(self):
        """That of one thread holds 2 MiB here, which one string and all the others pass."""
        seeded = random.Random(1)
        base = bytes(seeded.choices(b"ACGT", k=700))
        strings = [base * 4500, *(base[seeded.randrange(700):] for _ in range(12000))]
        self.build_strings(strings, "--forward")
        for threads in (1, 3):
            self.check(strings, random.Random(threads), f"--threads={threads}")
        backwards = self.output("extract", "-i", "--threads=1", "index", "5", "0", "7")
        self.assertTrue(records(backwards) == [complement(strings[it]) for it in (5, 0, 7)])

    def test_past_32_bits(self):
        for options in ([], ["--forward", "--both-strands"]):
            self.build_scaled(["C2 A* G", "T G2", "G A C", "A* T C", "C T3"], HUGE, *options)
            chosen = self.output("extract", "--select=-", "index", stdin=lines([4, 1, 2]))
            self.assertEqual(chosen, b"CTTT\nTGG\nGAC\n")
            regions = f"3:{HUGE}-", "4:2-3", f"0:{HUGE + 2}-", f"3:{HUGE + 1}-{HUGE + 1}", "0:1-3"
            output = self.output("extract", "index", *regions)
            self.assertEqual(records(output), [b"ATC", b"TT", b"AG", b"T", b"CCA"])


main()
