"""r2z-dump --paper, against the paper's figures and its definitions, and the sections' names."""

import ast
import itertools
import json
import random
import re

from commands import ROOT, CommandTest, main, thinned
from scaled import ScaledTest
from seeded import collection, plain_bwt


def tables_of(dump):
    """For each title, the columns by their names."""
    tables = {}
    for block in dump.decode().split("\n\n"):
        title, names, *rows = (line.split("\t") for line in block.splitlines())
        tables[title[0][2:]] = dict(zip(names, map(list, zip(*rows))))
    return tables


def columns(**lists):
    named = {name.replace("_", "^").replace("1", "'"): each for name, each in lists.items()}
    named = {"i": range(1, len(next(iter(named.values()))) + 1)} | named
    return {name: list(map(str, each)) for name, each in named.items()}


def by_definition(strings, ks):
    """The paper's sections 3.2 and 4.1. A collection's T is its strings from the last on."""
    n = sum(len(string) + 1 for string in strings)
    ends = itertools.accumulate([n, *(-len(string) - 1 for string in strings)])
    suffixes = sorted(
        (string[at:], number, end - len(string) + at, chr(string[at - 1]) if at else "$")
        for (number, string), end in zip(enumerate(strings), ends)
        for at in range(len(string) + 1)
    )
    sa, bwt = [it[2] for it in suffixes], [it[3] for it in suffixes]
    place = {value: y for y, value in enumerate(sa, 1)}
    b = [y for y in range(1, n + 1) if y == 1 or bwt[y - 1] == "$" or bwt[y - 1] != bwt[y - 2]]
    lengths = [end - start for start, end in zip(b, [*b[1:], n + 1])]
    w, e = ["$", *sorted(set(bwt) - {"$"})], [bwt[y - 1] for y in b]
    z, x = zip(*sorted((place[sa[y - 1] - 1 or n], i) for i, y in enumerate(b, 1)))
    parts = [[(sa[y - 1], y) for y in range(at, at + lengths[i - 1])] for at, i in zip(z, x)]
    tables = {
        "The inverse array": columns(W=w),
        "The shrunk RLBWT": columns(E=e, E1=[w.index(c) + 1 for c in e], length=lengths, B=b),
        "The partitioned suffix array": columns(X=x, Z=z, M=[max(part)[0] for part in parts]),
    }
    for split, k in enumerate(ks):
        high = [[pair for pair in part if pair[0] >= k] for part in parts]
        tables[f"Split {split}: k = {k}"] = columns(
            M_open=[it[0] if it else (-1, n + 1) for it in high],
            M_close=[it[-1] if it else (-1, 0) for it in high],
        )
    return tables


class Paper(ScaledTest):
    def test_the_figures_for_mississippi(self):
        index = self.build("--from=bwt", stdin=b"ipssm$pissii")
        w, runs, psa, first, second = tables_of(self.output("dump", "--paper", index)).values()
        self.assertEqual(w, columns(W="$imps"))
        starts = 1, 2, 3, 5, 6, 7, 8, 9, 11
        self.assertEqual(runs, columns(E="ipsm$pisi", E1="245314252", length="112111122", B=starts))
        z, m = (1, 2, 3, 4, 6, 7, 8, 9, 11), (12, 11, 8, 5, 1, 10, 9, 7, 6)
        self.assertEqual(psa, columns(X="517942638", Z=z, M=m))
        self.assertEqual(first["M^open"], ["(12, 1)", *["(-1, 13)"] * 8])
        self.assertEqual(second["M^close"][6:], ["(9, 8)", "(7, 9)", "(-1, 0)"])

    def check(self, strings, *options):
        """Returns whether a run was cut into rows."""
        bwt = plain_bwt(strings).replace(b"!", b"$")
        index = self.build("--from=bwt", "--order=first", *options, stdin=bwt)
        splits = self.output("dump", "--section=splits", index).splitlines()
        figures = json.loads(self.output("dump", "--json", index))
        ks = [figures["n"] - int(line.split()[0]) for line in splits]
        tables = tables_of(self.output("dump", "--paper", index))
        self.assertEqual(tables, by_definition(strings, ks))
        return figures["rows"] > len(tables["The shrunk RLBWT"]["i"])

    def test_seeded_texts_and_collections(self):
        for seed in thinned(range(40)):
            strings = collection(seed)
            self.check([b"".join(strings)], f"--splits={1 + seed % 9}")
            self.check(strings, "--collection", "--splits=5", "--sections=paper")

    def test_cut_rows_are_joined(self):
        seeded = random.Random(1)
        blocks = [bytes(seeded.choices(b"AB", k=9)) for _ in range(400)]
        self.assertTrue(self.check([b"".join(b"XY" + it for it in blocks)], "--splits=7"))

    def test_letters_that_could_be_mistaken(self):
        dump = self.output("dump", "--paper", self.build_text(b"\0 $a\xff"))
        expected = ["$", "<0>", "<32>", "<36>", "a", "<255>"]
        self.assertEqual(tables_of(dump)["The inverse array"]["W"], expected)

    def test_past_32_bits(self):
        def answer(scale):
            index = self.build_scaled(["A* C2 G* A3", "C1 G* T1"], scale, "--splits=1")
            return self.output("dump", "--paper", index)

        self.check_scales(answer)

    def test_open_and_close_past_32_bits(self):
        """T is A^m C^m. Its suffixes sort as $, A's from the longest, and C's from the shortest."""
        m = 2**33
        index = self.build_scaled(["A* C*"], m, "--splits=9")
        _, _, psa, *splits = tables_of(self.output("dump", "--paper", index)).items()
        place = {True: lambda value: value + 1, False: lambda value: 3 * m + 2 - value}
        seen = set()
        for title, table in splits:
            k = int(title.split()[-1])
            for z, most, *pairs in zip(psa[1]["Z"], psa[1]["M"], table["M^open"], table["M^close"]):
                (a, first), (b, last) = map(ast.literal_eval, pairs)
                self.assertEqual(a > 0, int(most) >= k)
                if 0 < a <= 2 * m:
                    self.assertEqual((first, last), tuple(place[it <= m](it) for it in (a, b)))
                    self.assertTrue(int(z) <= first <= last and max(a, b) == int(most))
                    seen.add(first)
        self.assertGreater(max(seen), 2**32)

    def test_indexes_without_the_arrays(self):
        for option, cause in (
            ("--forward", "a forward index .* without --forward"),
            ("--sections=links", "arrays needs the paper's sections"),
            ("--sections=runs", "only the runs"),
        ):
            self.refused(cause, "dump", "--paper", self.build_text(b"ab", option), naming="index")
        self.refused("only one", "dump", "--paper", "--runs", "index", status=2)


class Names(CommandTest):
    def section(self, name):
        return self.output("dump", "--section", name, "index").splitlines()

    def test_the_names_in_the_readme(self):
        self.build_text(b"mississippi" * 40, "--splits=3")
        sets = zip(*map(self.section, ("l-starts", "f-starts", "f-order")))
        expected = {
            "shrunk RLBWT": self.section("moves"),
            "predecessor arrays": list(map(b"\t".join, sets)),
            "max-value array": self.section("earliest"),
            "open/close arrays": [
                b"%d\t%b" % (k, line) for k in (1, 2) for line in self.section(f"open-close.{k}")
            ],
            "links": self.section("links"),
        }
        listed = re.findall(r"^\| the ([\w /-]+?)[, :| ]+ ", (ROOT / "README.md").read_text(), re.M)
        self.assertEqual(listed, list(expected))
        for name, lines in expected.items():
            self.assertGreater(len(lines), 0)
            self.assertEqual(self.section(name), lines, name)
        self.assertEqual(self.section("max-value"), self.section("earliest"))
        self.assertEqual(self.section("PLCP"), self.section("links"))
        self.assertEqual(self.section("RMQ"), self.section("minima"))

    def test_where_the_section_is_another_or_none(self):
        self.build_text(b"mississippi", "--sections=links")
        self.assertEqual(self.section("shrunk-rlbwt"), self.section("runs"))
        self.refused(
            "add them with: r2z-build -o NEW.r2z index",
            "dump",
            "--section=max-value",
            "index",
            status=2,
        )
        self.build_text(b"mississippi", "--forward")
        self.refused("without --forward", "dump", "--section=predecessor", "index", status=2)
        self.refused("no section 'max'", "dump", "--section=max", "index", status=2)

    def test_a_long_list_of_sections_is_cut(self):
        for splits, end in (2, r"times\.1, .*\w$"), (40, r"\.\.\.$"):
            self.build_text(b"mississippi" * 9, f"--splits={splits}")
            self.refused(f"(?m)but only .*{end}", "dump", "--section=none", "index", status=2)


main()
