"""A selection gives what a new index of its strings gives."""

import gzip
import json
import random

from commands import NEWLINE, complement, main, spell, thinned
from scaled import ScaledTest
from seeded import collection, fasta, paired, plain_bwt, rows_of

HUGE_STRINGS = ["A* C2 G* T", "C T**3 G N* A*7 C2 G3", "A C*5 G2 T*1 C G A**", "T2 G** C2 T A2"]


class Selections(ScaledTest):
    def choose(self, *entries):
        return "--select=" + self.write("list", "".join(f"{it}\n" for it in entries).encode())

    def named(self, strings, numbers):
        return b"".join(b">s%d\n%b\n" % (number, strings[number]) for number in numbers)

    def test_seeded_selections_against_a_new_index(self):
        for seed in thinned(range(70)):
            seeded, strings = random.Random(seed), collection(seed) + collection(seed + 1000)
            numbers = seeded.sample(range(len(strings)), seeded.randint(1, len(strings)))
            options = [
                "--from=fasta",
                *["--both-strands"] * (seed % 2),
                *["--forward"] * (seed % 3),
            ]
            self.build(*options, stdin=fasta(strings))
            self.build(*options, stdin=self.named(strings, numbers), index="new")
            select = self.choose(*(seeded.choice([f"s{it}", f"0{it}"]) for it in numbers))
            text = b"".join(strings[number] + b"\n" for number in numbers)
            for triples in ([], ["--triples"]):
                own, new = (
                    [(row[0], row[2]) for row in rows_of(self.output("convert", *triples, *which))]
                    for which in ([select, "index"], ["new"])
                )
                self.assertEqual(own, new)
                parse = self.output("convert", *triples, "--format=lz77", select, "index")
                self.assertEqual(self.output("decode", stdin=parse), text)
            k = f"--new={seeded.randint(1, 9)}"
            # A selection is DNA if its whole index is, which a few IUPAC codes alone do not show.
            asked = ["--one-strand"] * (seed % 2 == 0)
            asked += ["--acgt"] * bool(b"".join(strings).strip(b"ACGTN"))
            sharing = ["--sharing=3", "--by=name"]
            for report in ([k], [k, "--acgt"], ["--growth-by=name", k], sharing):
                report += asked
                self.assertEqual(
                    self.output("convert", *report, select, "index"),
                    self.output("convert", *report, "new"),
                )
            self.assertEqual(self.output("extract", select, "index"), self.output("extract", "new"))

    def test_a_reversed_bwt_without_names(self):
        for seed in thinned(range(14)):
            strings = collection(seed)
            numbers = random.Random(seed).sample(range(len(strings)), len(strings) - seed % 2)
            self.build("--collection", self.write("a.bwt", plain_bwt(strings)))
            chosen, select = [strings[number] for number in numbers], self.choose(*numbers)
            marker = ord("!")
            self.check_parse(
                self.output("convert", select, "index"), spell(chosen, marker, True), marker
            )
            self.assertEqual(self.output("extract", select, "index"), bytes(spell(chosen, marker)))

    def test_bedpe_has_the_selections_sources(self):
        strings = [b"GATTACAGG", b"TTTTCCC", complement(b"ATTACAG")]
        self.build(
            "--both-strands",
            "--collection",
            "--forward",
            self.write("a.bwt", plain_bwt(paired(strings))),
        )
        lines = self.output("convert", "--format=bedpe", self.choose(2, 0), "index").splitlines()
        self.assertIn(b"1\t1\t8\t0\t0\t7\t.\t.\t+\t-", lines)

    def build_files(self):
        self.write("a.fa", b">x#1#c1\nACGT\n>x#2#c1\nACGG\n>y#1#c1\nTTGA\n>x#1#c2\nCC\n")
        self.write("=b c.fa", b">2\nGGA\n>twice\nA\n>twice\nC\n>#hash\nT\n")
        return self.build("a.fa", "=b c.fa")

    def chosen_by(self, data):
        output = self.output("extract", "--select", self.write("list", data), "index")
        return b" ".join(output.split()[1::2])

    def test_what_an_entry_may_be(self):
        self.build_files()
        for data, bases in (
            (b"y#1#c1\n0\n", b"TTGA ACGT"),
            (b"2\n02", b"GGA TTGA"),  # a name comes before a number
            (b"=b c.fa\n", b"GGA A C T"),
            (b"\\x3db c.fa\ny\n", b"GGA A C T TTGA"),
            (b"x\n", b"ACGT ACGG CC"),
            (b"x#2\nx#1\n", b"ACGG ACGT CC"),
            (b'\xef\xbb\xbf# a remark\r\n\r\n  "y"\t\r\n#hash\r\n', b"TTGA T"),
            (gzip.compress(b"y\n5"), b"TTGA A"),
        ):
            self.assertEqual(self.chosen_by(data), bases, data)
        self.write("more", b"0\n")
        both = self.output("extract", "--select=more", "--select=-", "index", stdin=b"y\n")
        self.assertEqual(both, b">x#1#c1\nACGT\n>y#1#c1\nTTGA\n")
        self.assertEqual(
            rows_of(self.output("dump", "--files", "index"))[3:5],
            [[b"x#1#c2", b"2", b"a.fa"], [b"2", b"3", b"\\x3db c.fa"]],
        )

    def test_a_files_strings_are_one_group_wherever_they_stand(self):
        self.build_files()
        table = self.warned(None, "convert", "--growth-by=file", self.choose(0, 4, 1), "index")
        self.assertEqual(
            [row[:2] for row in rows_of(table)[1:]], [[b"a.fa", b"8"], [b"\\x3db c.fa", b"3"]]
        )

    def test_refusals(self):
        self.build_files()
        for data, cause in (
            (b"y\n\nz\n", "line 3: 'z' is no string"),
            (b"8\n", "line 1: '8' is no string"),
            (b"y\ntwice\n", "line 2: 'twice' is ambiguous"),
            (b"x#1\na.fa\n", "line 2: 'a.fa' repeats"),
            (b"# nothing\n\n", "empty"),
        ):
            for tool in ("convert", "extract"):
                self.refused(f"list: {cause}", tool, "--select", self.write("list", data), "index")
        select = self.choose("y")
        self.refused("same file", "convert", select, "-o", "list", "index")
        for option in ("--distinct=3", "--engine=move", "--shard=1/2"):
            self.refused("select|choose", "convert", select, option, "index", status=2)
        self.refused("either", "extract", select, "index", "y#1#c1", status=2)
        self.build("a.fa", index="first")
        self.build("first", self.write("a.fa", b">z\nAC\n"))
        self.refused("several inputs", "convert", self.choose("a.fa"), "index")
        self.refused("single text", "convert", self.choose(0), self.build_text(b"ab"))
        self.build("--sections=paper", "--both-strands", "a.fa")
        self.refused("no links", "convert", self.choose(0), "index")

    def test_the_whole_indexs_figures_say_so(self):
        self.build_files()
        result = self.call("convert", "--json", self.choose("y"), "index")
        stats = json.loads(result.stdout)
        self.assertEqual(
            [stats[it] for it in ("n", "z", "delta", "r_is_of_whole_index")], [5, 5, None, True]
        )
        self.assertIn(b"(of the whole index)", result.stderr)
        self.assertIn(
            b"of the whole index", self.output("convert", "--stats", "--select=list", "index")
        )

    def test_a_symbol_that_only_the_other_strings_hold(self):
        strings = [b"ZZAZ", b"CAC", b"AZ"]
        self.build("--from=fasta", stdin=fasta(strings))
        tsv = self.output("convert", "--triples", self.choose(1), "index")
        self.check_parse(tsv, spell(strings[1:2], NEWLINE), NEWLINE, triples=True)

    def test_past_32_bits(self):
        chosen = [3, 1, 2]
        select = self.choose(*chosen)
        for building in ([], ["--forward", "--both-strands"]):
            growth = ["--growth", "--new=3", "--acgt", *["--one-strand"] * (not building)]
            for report, source in ((["--triples"], 1), (growth, 0)):

                def answer(scale):
                    self.build_scaled(HUGE_STRINGS, scale, *building)
                    self.build_scaled(
                        [HUGE_STRINGS[it] for it in chosen], scale, *building, index="new"
                    )
                    own, new = (
                        [
                            row[:source] + row[source + 1:4 + 2 * (not source)]
                            for row in rows_of(self.output("convert", *report, *it))
                        ]
                        for it in ([select, "index"], ["new"])
                    )
                    self.assertEqual(own, new)
                    return repr(own).encode()

                self.check_scales(answer)


main()
