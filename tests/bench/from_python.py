"""The Python package, beside antropy on random windows and beside the commands on the corpora.

The benchmark runs this file in the Python that it is given, which must have NumPy.
"""

import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any, Callable, Sequence

from measure import figure, median, print_columns, require, run

SIZES = [100, 250, 500, 1_000, 2_000, 10_000, 100_000]
SYMBOLS_A_BATCH, FEWEST_COMPARED = 1_000_000, 50
SECONDS_A_CALL = 1  # a quick call is repeated for this long


def timed_call(call: Callable[[], Any]) -> tuple[float, Any]:
    """The median time, and the result."""
    seconds: list[float] = []
    while sum(seconds) < SECONDS_A_CALL:
        start = time.perf_counter()
        result = call()
        seconds.append(time.perf_counter() - start)
    return sorted(seconds)[len(seconds) // 2], result


def measure_windows(size: int) -> dict[str, str]:
    """Microseconds for each window."""
    r2z, numpy, antropy = map(importlib.import_module, ("r2z", "numpy", "antropy"))
    column = {}
    for letters in 2, 4, 200:
        rows = numpy.random.default_rng(size).integers(0, letters, (SYMBOLS_A_BATCH // size, size))
        few = rows[:FEWEST_COMPARED]
        antropy.lziv_complexity(rows[0, :9])  # it compiles on the first call
        ours, counts = timed_call(lambda: r2z.complexity(rows, axis=1, threads=1))
        column[f"{letters} letters: r2z"] = figure(1e6 * ours / len(rows))
        if letters == 2:
            shared = timed_call(lambda: r2z.complexity(rows, axis=1, threads=2))[0]
            column["the same on two threads"] = figure(1e6 * shared / len(rows))
            alone = timed_call(lambda: [r2z.complexity(row, threads=1) for row in few])[0]
            column["the same, one call each"] = figure(1e6 * alone / len(few))
        title = f"{letters} letters: antropy {antropy.__version__}"
        column[title] = "–"
        if letters == 2 or len(rows) > 1:
            theirs, expected = timed_call(lambda: [antropy.lziv_complexity(row) for row in few])
            require(counts[: len(few)].tolist() == expected, "antropy's counts")
            column[title] = figure(1e6 * theirs / len(few))
    return column


def parse_once(text: Path) -> tuple[float, int]:
    r2z = importlib.import_module("r2z")
    symbols = text.read_bytes()
    start = time.perf_counter()
    parse = r2z.parse(symbols)
    return time.perf_counter() - start, len(parse)


def measure_corpus(python: Path, text: Path, rounds: int) -> dict[str, str]:
    """The commands do the least that gives the same array."""
    parse = text.with_name("parse.u64")
    script = (
        'r2z-build -qf --from=text --sections=links -o "$1" "$0" && '
        'r2z-convert -qf --format=u64 -o "$2" "$1"'
    )
    commands, calls = [], []
    for _ in range(rounds):
        commands.append(run("sh", "-c", script, text, parse.with_suffix(".r2z"), parse))
        calls.append(run(python, "-B", __file__, text))
        calls[-1].seconds, z = json.loads(calls[-1].output)
        require(16 * z == parse.stat().st_size, "the package's z")
    return {"`r2z.parse` ÷ the commands": f"{median(calls) / median(commands):.2f}"}


def report(python: Path, texts: Sequence[Path], rounds: int) -> None:
    print(run(python, "-B", __file__).output, end="")
    print_columns({text.name: measure_corpus(python, text, rounds) for text in texts})


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(parse_once(Path(sys.argv[1]))))
    else:
        print_columns({f"{size:,}": measure_windows(size) for size in SIZES})
