"""The runs, phi, the PLCP and the LPF array, against a plain suffix array."""

import itertools
import os
import random
import warnings

from commands import NEWLINE, main
from interpreter import np, r2z
from scaled import ScaledTest, bwt_of, runs_of
from seeded import collection, paired


def rows(table, *names):
    return list(zip(*(table[name].tolist() for name in names or table)))


class Plain:
    """Positions count through the strings and their end markers."""

    def __init__(self, strings):
        starts = itertools.accumulate([0, *(len(string) + 1 for string in strings)])
        order = sorted(
            (string[at:], start + at, string[at - 1] if at else -1)
            for start, string in zip(starts, strings)
            for at in range(len(string) + 1)
        )
        self.suffixes = {position: suffix for suffix, position, _ in order}
        self.bwt, self.positions = [it[2] for it in order], range(len(order))
        above = {it[1]: order[y - 1][1] for y, it in enumerate(order)}
        self.phi = [above[at] for at in self.positions]
        self.plcp = [self.shared(at, above[at]) for at in self.positions]
        self.lpf = [
            max((self.shared(at, source) for source in range(at)), default=0)
            for at in self.positions
        ]

    def shared(self, a, b):
        return len(os.path.commonprefix([self.suffixes[a], self.suffixes[b]]))


class Arrays(ScaledTest):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error")

    def check_runs(self, index, plain):
        runs = [(symbol, len(list(run))) for symbol, run in itertools.groupby(plain.bwt)]
        marker, order = index.marker or 0, sorted(set(plain.bwt))
        expected = [(c if c >= 0 else marker, length, order.index(c)) for c, length in runs]
        self.assertEqual(rows(index.runs(), "symbol", "length", "rank"), expected)

    def check_links(self, index, plain):
        links = rows(index.links(), "position", "length", "phi", "plcp")
        found = [(at + i, phi + i, plcp - i) for at, size, phi, plcp in links for i in range(size)]
        self.assertEqual(found, list(zip(plain.positions, plain.phi, plain.plcp)))
        self.assertLessEqual(len(links), index.r + plain.bwt.count(-1))
        self.check_lookups(index.plcp, plain.plcp)

    def check_matches(self, index, plain):
        matches = rows(index.matches(), "position", "source", "length")
        lpf = plain.lpf
        expected = [(at, lpf[at]) for at in plain.positions if 0 < lpf[at] >= lpf[at - 1]]
        self.assertEqual([(at, length) for at, _, length in matches], expected)
        for at, source, length in matches:
            self.assertTrue(source < at and plain.shared(at, source) == length)
        self.check_lookups(index.lpf, lpf)

    def check_lookups(self, look_up, values):
        asked = [*range(len(values))] * 2
        random.Random(1).shuffle(asked)
        self.assertEqual(look_up(asked).tolist(), [values[at] for at in asked])

    def check_all(self, build, strings):
        plain, forward, given = Plain(strings), build(True), build(False)
        self.check_runs(forward, plain)
        self.check_links(forward, plain)
        self.check_matches(forward, plain)
        self.check_matches(given, plain)

    def test_seeded_texts(self):
        for seed in range(40):
            text, sections = b"".join(collection(seed))[:150], ("all", "links")[seed % 2]
            self.check_all(lambda it: r2z.build_text(text, forward=it, sections=sections), [text])
        self.check_all(lambda it: r2z.build_text(b"\0\1\0\0\1", forward=it), [b"\0\1\0\0\1"])
        self.check_all(lambda it: r2z.build_text(b"", forward=it), [b""])

    def test_seeded_collections(self):
        for seed in range(30):
            strings = [string[:30] for string in collection(seed)]
            self.check_all(lambda it: r2z.build_strings(strings, forward=it), strings)
            both = {"both_strands": True, "sections": "links"}
            self.check_all(
                lambda it: r2z.build_strings(strings, forward=it, **both), paired(strings)
            )

    def test_a_selection_has_only_matches(self):
        for seed in range(30):
            strings = [string[:40] for string in collection(seed)]
            chosen = random.Random(seed).sample(range(len(strings)), (len(strings) + 1) // 2)
            selection = r2z.build_strings(strings, forward=seed % 2).select(chosen)
            self.check_matches(selection, Plain([strings[i] for i in chosen]))
        for call in (selection.runs, selection.links, selection.lex_count):
            self.assertRaisesRegex(r2z.UsageError, "selection has no BWT", call)

    def test_an_index_from_runs(self):
        for seed in range(30):
            strings = [string[:40] for string in collection(seed)]
            built = r2z.build_strings(strings, forward=True)
            runs = built.runs()
            again = r2z.build_runs(runs["symbol"], runs["length"], collection=True, forward=True)
            self.assertEqual(again.to_bytes(), built.to_bytes())
        index = r2z.build_runs("ipssm$pisi", [1, 1, 1, 1, 1, 1, 1, 1, 2, 2], forward=False)
        self.assertEqual((index.r, r2z.decode(index.phrases()).tobytes()), (9, b"ippississim"))
        self.check_matches(index, Plain([b"ippississim"]))
        self.check_runs(index, Plain([b"mississippi"]))

    def test_runs_that_are_refused(self):
        for kind, cause, symbols, lengths in (
            (r2z.UsageError, "2 symbols", "a$", [1]),
            (r2z.UsageError, "negative", "a$", [-1, 1]),
            (r2z.UsageError, "negative", [1, -1], [1, 1]),
            (TypeError, "integers", "a$", [1.5, 1]),
            (r2z.DataError, "the given runs", "a$b", [1, 1, 1]),
            (r2z.DataError, "the given runs", "a$", [0, 1]),
            (r2z.DataError, "the given runs", "", []),
            (r2z.Error, "collection=True", "a$", [2, 2]),
            (r2z.LimitError, "2\\^48", "a$", np.array([2**64 - 1, 1], np.uint64)),
        ):
            self.assertRaisesRegex(kind, cause, r2z.build_runs, symbols, lengths)

    def test_shapes_of_positions(self):
        index = r2z.build_text("abab", forward=True)
        for look_up, values in ((index.lpf, [0, 0, 2, 1, 0]), (index.plcp, [2, 1, 0, 0, 0])):
            self.assertEqual([look_up(at) for at in range(5)], values)
            self.assertIs(type(look_up(np.uint8(1))), int)
            self.assertEqual(look_up(np.arange(4).reshape(2, 2).T)[0].tolist(), values[0:3:2])
            self.assertEqual(look_up([]).shape, (0,))
            self.assertRaisesRegex(r2z.UsageError, "no position 5.* 4", look_up, [0, 5])
            self.assertRaisesRegex(r2z.UsageError, "negative", look_up, -1)
            self.assertRaisesRegex(TypeError, "integers", look_up, [True, False])

    def test_what_each_needs(self):
        given, paper = r2z.build_text("abab", forward=False), r2z.build_text("ab", sections="paper")
        for index, cause in ((given, "not a forward index.*r2z.build"), (paper, "no links")):
            for call in (index.links, index.lex_count, lambda: index.plcp(0)):
                self.assertRaisesRegex(r2z.LimitError, cause, call)
        self.assertRaisesRegex(r2z.LimitError, "no links, which the LPF", paper.lpf, 0)
        with self.assertWarnsRegex(r2z.InputWarning, "reversed text.*r2z.build"):
            self.check_runs(given, Plain([b"baba"]))
        signed = r2z.build_text([-1, 5, -1], forward=True, sections="runs").runs()
        self.assertEqual(set(signed["symbol"].tolist()), {0, 5, -1})

    def test_damage_is_noticed(self):
        data = bytearray(r2z.build_text("abaababa" * 9, forward=True, sections="links").to_bytes())
        self.write("index", data)
        places = {
            line.split()[0]: line.split()
            for line in self.output("dump", "index").split(b"\n")
            if line
        }
        for section, calls in ((b"runs", ["runs"]), (b"links", ["links", "matches", "lex_count"])):
            damaged = data.copy()
            damaged[int(places[section][1]) + int(places[section][2]) - 1] ^= 1
            for call in calls:
                self.assertRaisesRegex(r2z.DataError, "checksum", getattr(r2z.open(damaged), call))

    def test_past_32_bits(self):
        def answer(scale):
            runs = bwt_of([runs_of(it, scale) for it in ("A* C2 G* A3 C*", "G*5 A* C2 T1")])
            index = r2z.build_runs(*zip(*runs), collection=True, forward=True)
            asked = [4 * scale + 20, 1, scale + 3, 3 * scale + 6]
            self.assertEqual(index.marker, NEWLINE)
            tables = map(rows, (index.runs(), index.links(), index.matches()))
            return repr([*tables, index.plcp(asked).tolist(), index.lpf(asked).tolist()]).encode()

        self.check_scales(answer)


main()
