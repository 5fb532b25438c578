"""The Python package, beside antropy on random bits and beside the commands on the corpora.

The benchmark runs this file in the Python that it is given, which must have NumPy.
"""

import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any, Callable, Sequence

from measure import figure, median, print_columns, require, run

SIZES = [1_000, 10_000, 1_000_000]
SECONDS_A_CALL = 2  # a quick call is repeated for this long


def timed_call(call: Callable[[], Any]) -> tuple[float, Any]:
    """The median time, and the result."""
    seconds: list[float] = []
    while sum(seconds) < SECONDS_A_CALL:
        start = time.perf_counter()
        result = call()
        seconds.append(time.perf_counter() - start)
    return sorted(seconds)[len(seconds) // 2], result


def measure_bits(size: int) -> dict[str, str]:
    r2z, numpy, antropy = map(importlib.import_module, ("r2z", "numpy", "antropy"))
    bits = numpy.random.default_rng(size).integers(0, 2, size)
    antropy.lziv_complexity(bits[:9])  # it compiles on the first call
    ours, count = timed_call(lambda: r2z.complexity(bits))
    theirs, expected = timed_call(lambda: antropy.lziv_complexity(bits))
    require(count == expected, "antropy's count")
    return {
        "count": f"{count:,}",
        "`r2z.complexity`, ms": figure(1e3 * ours),
        f"antropy {antropy.__version__}, ms": figure(1e3 * theirs),
        "antropy ÷ r2z": figure(theirs / ours),
    }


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
        'r2z-build -q --from=text --sections=links -o "$1" "$0" && '
        'r2z-convert -q --format=u64 -o "$2" "$1"'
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
        print_columns({f"{size:,} bits": measure_bits(size) for size in SIZES})
