"""An index of a selection has the bytes of a build from just those strings."""

import itertools
import random
import struct

from commands import main, thinned
from scaled import HUGE, ScaledTest
from seeded import collection

SECTIONS = ("all", "paper", "links", "runs")
STRANDS = ([], ["--both-strands"])
DIRECTIONS = ([], ["--forward"])


class Selected(ScaledTest):
    def built(self, *arguments, **options):
        return self.warned(None, "build", "-o-", *arguments, **options)

    def selected(self, entries, *options):
        listed = "".join(f"{it}\n" for it in entries).encode()
        return self.built("--select=-", *options, "index", stdin=listed)

    def write_files(self, strings, files):
        for name, numbers in files.items():
            self.write(name, b"".join(b">s%d\n%b\n" % (it, strings[it]) for it in numbers))
        return list(files)

    def test_in_every_setting(self):
        settings = itertools.product(SECTIONS, STRANDS, DIRECTIONS, STRANDS, DIRECTIONS)
        for seed, (sections, strands, way, new_strands, new_way) in thinned(enumerate(settings)):
            seeded, strings = random.Random(seed), collection(seed) + collection(seed + 1000)
            half = len(strings) // 2
            files = {"a.fa": range(half), "b.fa": range(half, len(strings))}
            self.build(f"--sections={sections}", *strands, *way, *self.write_files(strings, files))
            chosen = {
                name: seeded.sample(files[name], seeded.randint(1, len(files[name])))
                for name in seeded.sample(sorted(files), seeded.randint(1, 2))
            }
            options = [f"--sections={seeded.choice(SECTIONS)}", *new_way]
            asked = new_strands or ["--one-strand"] * len(strands)
            self.assertEqual(
                self.selected([f"s{it}" for it in sum(chosen.values(), [])], *options, *asked),
                self.built(*options, *way, *new_strands, *self.write_files(strings, chosen)),
                seed,
            )

    def test_files_that_are_parted_are_not_kept(self):
        self.build(*self.write_files([b"GAT", b"TA", b"CA"], {"a.fa": [0, 1], "b.fa": [2]}))
        result = self.call("build", "--select=-", "-onew", "index", stdin=b"s1\ns2\ns0\n")
        self.assertIn(b"files are not kept", result.stderr)
        self.assertEqual(self.output("dump", "--files", "new"), b"s1\t2\t\ns2\t2\t\ns0\t3\t\n")
        self.assertEqual(self.output("extract", "new"), b">s1\nTA\n>s2\nCA\n>s0\nGAT\n")

    def test_only_the_chosen_strings_need_complements(self):
        self.build(*self.write_files([b"PEP", b"GAT"], {"a.fa": [0, 1]}))
        arguments = "build", "--both-strands", "--select=-", "-onew", "index"
        self.refused("no complement", *arguments, stdin=b"s0\n")
        self.write_files([b"", b"GAT"], {"a.fa": [1]})
        self.assertEqual(
            self.selected(["s1"], "--both-strands"), self.built("--both-strands", "a.fa")
        )

    def test_a_bwt_of_wide_symbols(self):
        for way in DIRECTIONS:
            self.build("--from=runs", "--collection", *way, stdin=b"300 1\n70000 1\n5 2\n300 1\n")
            alone = self.built("--from=runs", "--collection", *way, stdin=b"70000 1\n5 1\n300 1\n")
            self.assertEqual(self.selected([1]), alone)
            both = self.output("extract", stdin=self.selected([1, 0]))
            self.assertEqual(struct.unpack("<5I", both), (300, 70000, 5, 300, 5))

    def test_past_32_bits(self):
        strings = ["C2 A* G", "T G2", "G A C", "A* T C", "C T3"]
        for options in ([], ["--forward", "--both-strands"], ["--sections=runs"]):
            self.build_scaled(strings, HUGE, *options)
            kept = [it for it in options if it != "--sections=runs"]
            self.build_scaled([strings[it] for it in (4, 1, 2)], HUGE, *kept, index="new")
            with open("new", "rb") as new:
                self.assertEqual(self.selected([4, 1, 2]), new.read())


main()
