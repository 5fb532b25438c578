"""Times commands, and prints tables."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Sequence

Command = Sequence[str | Path]
THREADS = "--threads=2"


@dataclass
class Run:
    seconds: float
    peak: int  # bytes of resident memory, mapped files included
    output: str


def timed(command: Command, limit: float = 0) -> Run | None:
    """None if the command passes its limit in seconds; 0 is no limit. Any failure is fatal."""
    print("$", *command, file=sys.stderr, flush=True)
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        result = subprocess.run(
            ["time", "-f", "%M", "-o", report.name, "timeout", str(limit), *command],
            stdout=subprocess.PIPE,
            text=True,
        )
        seconds = time.perf_counter() - start
        if result.returncode == 124:
            return None
        result.check_returncode()
        return Run(seconds, 1024 * int(report.read()), result.stdout)


def run(*command: str | Path) -> Run:
    result = timed(command)
    assert result is not None
    return result


def describe(index: Path) -> Any:
    return json.loads(run("r2z-dump", "--json", index).output)


def require(condition: bool, what: str) -> None:
    if not condition:
        sys.exit(f"wrong result: {what}")


def median(runs: Sequence[Run]) -> float:
    return statistics.median(each.seconds for each in runs)


def spread(runs: Sequence[Run]) -> float:
    """Half the range, as a share of the median."""
    seconds = [each.seconds for each in runs]
    return (max(seconds) - min(seconds)) / 2 / median(runs)


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print()
    for row in (heads, ["---", *["--:"] * (len(heads) - 1)], *rows):
        print("|", " | ".join(row), "|", flush=True)
