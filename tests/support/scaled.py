"""Collections with runs of billions of letters, their BWTs, and an oracle for what follows.

A string is written as "A* C2 G*3": a letter, and a length that is a number, the scale (*), or their
sum. Once the scale is past the numbers, every position and count is linear in it. So the answers at
two small scales, which other tests hold against brute force, give those at a huge one.
"""

import itertools
import re

from commands import NEWLINE, CommandTest

HUGE = 2**33 + 12346
SMALL = 1000


def runs_of(string, scale):
    """The text's own runs, as letters and lengths."""
    words = re.findall(r"(\w)(\**)(\d*)", string)
    return [(ord(c), len(stars) * scale + int(more or not stars)) for c, stars, more in words]


def with_other_strands(strings):
    other = dict(zip(b"ACGTN", b"TGCAN"))
    pairs = ((runs, [(other[c], length) for c, length in runs[::-1]]) for runs in strings)
    return list(itertools.chain(*pairs))


def bwt_of(strings):
    """The runs of the BWT, with the newline as the end marker."""

    def key(number, first):
        """Before a smaller letter, a shorter run sorts first. Before a greater, a longer one."""
        runs = strings[number][first:]
        after = [c for c, _ in runs[1:]] + [NEWLINE]
        steps = [(c, d > c, -size if d > c else size) for (c, size), d in zip(runs, after)]
        return [*steps, (NEWLINE, number)]

    bwt = [(runs[-1][0] if runs else NEWLINE, 1) for runs in strings]
    listed = sorted(
        (key(number, i)[0][:2], key(number, i + 1), size, runs[i - 1][0] if i else NEWLINE)
        for number, runs in enumerate(strings)
        for i, (_, size) in enumerate(runs)
    )
    for (letter, rises), alike in itertools.groupby(listed, lambda run: run[0]):
        live, levels, done = [run[2:] for run in alike], [], 0
        # Level t has the suffix of each run that starts with t letters of it.
        while live:
            level = min(size for size, _ in live)
            levels.append([(letter, (level - done - 1) * len(live))])
            levels.append([(before if size == level else letter, 1) for size, before in live])
            live, done = [run for run in live if run[0] > level], level
        bwt += itertools.chain(*levels[:: -1 if rises else 1])
    return [run for run in bwt if run[1] > 0]


class ScaledTest(CommandTest):
    def build_scaled(self, strings, scale, *options, index="index"):
        texts = [runs_of(string, scale) for string in strings]
        bwt = bwt_of(with_other_strands(texts) if "--both-strands" in options else texts)
        lines = b"".join(b"%d %d\n" % run for run in bwt)
        return self.build("--from=runs", "--collection", *options, index=index, stdin=lines)

    def check_scales(self, answer):
        """`answer` gives an output for a scale. Returns the numbers in the huge one."""
        outputs = [answer(scale) for scale in (SMALL, 2 * SMALL, HUGE)]
        self.assertEqual(len({re.sub(rb"\d+", b"0", output) for output in outputs}), 1, outputs)
        small, twice, huge = ([int(n) for n in re.findall(rb"\d+", each)] for each in outputs)
        expected = [a + (b - a) * (HUGE - SMALL) // SMALL for a, b in zip(small, twice)]
        self.assertEqual(huge, expected)
        self.assertGreater(max(huge), 2**32)
        return huge
