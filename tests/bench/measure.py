"""Times commands, and prints tables."""

import json
import shlex
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

Command = Sequence[str | Path]
USUAL = "-q", "--force", "--threads=2"
FIXED_BYTES, FEWEST_RUNS = 16_000_000, 500_000

# Runs a command, and writes its microseconds to the file $0. It stands inside `timeout` and `time`,
# which take longer to start than some conversions do.
STOPWATCH = 'start=$EPOCHREALTIME; "$@" && echo $((${EPOCHREALTIME/[.,]} - ${start/[.,]})) >"$0"'


@dataclass
class Peer:
    name: str
    command: str

    def words(self, **paths: Path) -> list[str]:
        return [word.format(**paths) for word in shlex.split(self.command)]


@dataclass
class Run:
    seconds: float
    peak: int  # bytes of resident memory, mapped files included
    output: str
    work: float  # seconds of processor time


def timed(command: Command, limit: float = 0, feed: Iterable[bytes] = ()) -> Run | None:
    """None if the command passes its limit in seconds; 0 is no limit. Any failure is fatal."""
    with (
        tempfile.NamedTemporaryFile("r") as usage,
        tempfile.NamedTemporaryFile("r") as microseconds,
        tempfile.TemporaryFile("w+") as output,
    ):
        meters = ["time", "-f", "%M %U %S", "-o", usage.name, "bash", "-c", STOPWATCH]
        with subprocess.Popen(
            ["timeout", str(limit), *meters, microseconds.name, *command],
            stdin=subprocess.PIPE,
            stdout=output,
        ) as process:
            assert process.stdin is not None
            process.stdin.writelines(feed)
        if process.returncode not in (0, 124):
            sys.exit(f"{' '.join(map(str, command))} failed, with status {process.returncode}")
        seconds = int(microseconds.read()) / 1e6 if process.returncode == 0 else limit
        print(f"{seconds:8.3f} s ", *command[:12], file=sys.stderr, flush=True)
        if process.returncode != 0:
            return None
        output.seek(0)
        kilobytes, user, system = usage.read().split()
        return Run(seconds, 1024 * int(kilobytes), output.read(), float(user) + float(system))


def run(*command: str | Path, feed: Iterable[bytes] = ()) -> Run:
    result = timed(command, feed=feed)
    assert result is not None
    return result


def in_turns(
    task: Callable[[Path | None], Run], rounds: int, release: Path | None
) -> tuple[list[Run], list[Run]]:
    """The task's runs with our tools, for which it is given None, and with the release's.

    Each goes first in every other round.
    """
    runs: dict[Path | None, list[Run]] = {None: [], release: []}
    for number in range(rounds):
        for tools in list(runs)[:: -1 if number % 2 else 1]:
            runs[tools].append(task(tools))
    return runs[None], runs[release] if release else []


def describe(index: Path) -> Any:
    """Here r is that of the BWT that the index holds, whichever its direction."""
    info = json.loads(run("r2z-dump", "--json", index).output)
    return {"r": info.get("r_reversed")} | info


def require(condition: bool, what: str) -> None:
    if not condition:
        sys.exit(f"wrong result: {what}")


def median(runs: Sequence[Run]) -> float:
    return statistics.median(each.seconds for each in runs)


def peak(runs: Sequence[Run]) -> int:
    return max(each.peak for each in runs)


def ratios(runs: Sequence[Run], others: Sequence[Run]) -> str:
    """Of the time, and of the memory."""
    return f"{median(runs) / median(others):.2f}, {peak(runs) / peak(others):.2f}"


def serial_share(runs: Sequence[Run]) -> str:
    """Of the processor time, the part in which the second thread rests. It is the median."""
    share = statistics.median(2 * each.seconds / max(each.work, 1e-6) - 1 for each in runs)
    return f"{min(max(share, 0), 1):.0%}"


def bytes_a_run(runs: Sequence[Run], r: int) -> str:
    """The peak, less what any build takes. For a BWT with few runs that is nearly all of it."""
    return figure((peak(runs) - FIXED_BYTES) / r) if r >= FEWEST_RUNS else "–"


def figure(value: float) -> str:
    """With two significant digits, or all that stand before the point."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def cell(runs: Sequence[Run]) -> str:
    """The median time, half the range as a share of that, and the peak memory."""
    if not runs:
        return "–"
    seconds = [each.seconds for each in runs]
    spread = f" ±{(max(seconds) - min(seconds)) / 2 / median(runs):.0%}" * (len(runs) > 1)
    return f"{figure(median(runs))} s{spread}, {peak(runs) / 1e6:,.0f} MB"


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print()
    for row in (heads, ["---", *["--:"] * (len(heads) - 1)], *rows):
        print("|", " | ".join(row), "|", flush=True)


def print_columns(columns: dict[str, dict[str, str]]) -> None:
    titles = dict.fromkeys(title for each in columns.values() for title in each)
    rows = [[title, *(each.get(title, "–") for each in columns.values())] for title in titles]
    print_table(["", *columns], rows)
