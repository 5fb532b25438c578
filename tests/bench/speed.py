"""Times r2z, the baselines and any peers on each corpus, in turns within one run."""

import shlex
import statistics
import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Sequence

import inputs
from measure import (
    THREADS,
    Run,
    describe,
    median,
    megabytes,
    print_table,
    require,
    run,
    spread,
    timed,
)

DIRECTIONS = ("reversed", "forward")
WALK, SUFFIXES, PAPER = "serial inversion", "inversion + suffix array", "convert, paper engine"


@dataclass
class Peer:
    name: str
    command: str
    corpora: Sequence[str]  # empty for all


@dataclass
class Result:
    name: str
    runs: dict[str, list[Run]] = field(default_factory=lambda: defaultdict(list))
    figures: dict[str, float] = field(default_factory=dict)

    def seconds(self, task: str) -> float:
        return median(self.runs[task])


def first_phrase_seconds(index: Path) -> float:
    start = time.perf_counter()
    with subprocess.Popen(["r2z-convert", index], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        require(process.stdout.readline().startswith(b"0\t"), "first phrase")
        seconds = time.perf_counter() - start
        process.kill()
    return seconds


def time_round(result: Result, text: Path) -> None:
    runs = result.runs
    runs[SUFFIXES].append(run("baseline", "reversed", text, text.with_suffix(".reversed")))
    for direction in DIRECTIONS:
        index = text.with_suffix(f".{direction}.r2z")
        runs[f"build, {direction}"].append(
            run(
                "r2z-build",
                "-q",
                THREADS,
                *["--forward"] * (direction == "forward"),
                "-o",
                index,
                text.with_suffix(".heads"),
            )
        )
        converted = run("r2z-convert", "-q", THREADS, "--count", index)
        require(int(converted.output) == len(inputs.reference_lengths(text, direction)), "z")
        runs[f"convert, {direction}"].append(converted)
    walk = run(
        "bash",
        "-c",
        'r2z-dump --section moves "$0" | baseline walk',
        text.with_suffix(".reversed.r2z"),
    )
    # Only the walk itself counts, and only its table.
    runs[WALK].append(Run(float(walk.output), 0, ""))


def time_corpus(work: Path, name: str, rounds: int, limit: float, peers: Sequence[Peer]) -> Result:
    text = inputs.heads(work, name).with_suffix("")
    parse = work / "parse.u64"
    result = Result(name)
    for _ in range(rounds):
        time_round(result, text)
    for direction in DIRECTIONS:
        index = text.with_suffix(f".{direction}.r2z")
        result.figures.update(
            {key: value for key, value in describe(index).items() if key in ("n", "r")}
        )
        result.figures[f"bytes, {direction}"] = index.stat().st_size
        result.figures[f"first, {direction}"] = statistics.median(
            first_phrase_seconds(index) for _ in range(9)
        )
        run("r2z-convert", "-q", THREADS, "--format=u64", "-o", parse, index)
        inputs.check_parse(parse, text, direction)
    result.figures["z"] = len(inputs.reference_lengths(text, "reversed"))

    paper = timed(
        [
            "r2z-convert",
            "-q",
            THREADS,
            "--engine=paper",
            "--format=u64",
            "-o",
            parse,
            text.with_suffix(".reversed.r2z"),
        ],
        limit,
    )
    result.runs[PAPER] = [paper] if paper else []
    if paper:
        inputs.check_parse(parse, text, "reversed")
    for peer in peers:
        if not peer.corpora or name in peer.corpora:
            words = [word.format(text=text, output=parse) for word in shlex.split(peer.command)]
            finished = timed(words, limit)
            result.runs[peer.name] = [finished] if finished else []
            parse.unlink(missing_ok=True)
    return result


def cell(result: Result, task: str, limit: float) -> str:
    runs = result.runs.get(task)
    if not runs:
        return "not run" if runs is None else f"over {limit:g} s"
    peak = max(each.peak for each in runs)
    return (
        f"{median(runs):.{2 if median(runs) < 10 else 1}f} s"
        + (f" ±{spread(runs):.0%}" if len(runs) > 1 else "")
        + (f", {megabytes(peak)}" if peak else "")
    )


def builder_bytes(result: Result) -> float:
    peak = max(each.peak for direction in DIRECTIONS for each in result.runs[f"build, {direction}"])
    return peak / result.figures["r"]


def lead(result: Result) -> float:
    ours = result.seconds("build, reversed") + result.seconds("convert, reversed")
    return result.seconds(SUFFIXES) / ours


def both_ways(result: Result, figure: str, scale: float) -> str:
    return ", ".join(f"{result.figures[f'{figure}, {way}'] * scale:.1f}" for way in DIRECTIONS)


def share(result: Result, task: str, other: str) -> str:
    return f"{result.seconds(task) / result.seconds(other):.2f}"


DERIVED: dict[str, Callable[[Result], str]] = {
    "convert ÷ serial inversion": lambda it: share(it, "convert, reversed", WALK),
    "inversion + suffix array ÷ build + convert": lambda it: f"{lead(it):.1f}",
    "forward ÷ reversed": lambda it: share(it, "convert, forward", "convert, reversed"),
    "index bytes a run: reversed, forward": lambda it: both_ways(it, "bytes", 1 / it.figures["r"]),
    "builder's peak bytes a run": lambda it: f"{builder_bytes(it):.0f}",
    "first phrase, ms: reversed, forward": lambda it: both_ways(it, "first", 1000),
}


def report(results: Sequence[Result], limit: float) -> None:
    tasks = dict.fromkeys([WALK, SUFFIXES, *(task for result in results for task in result.runs)])
    rows = [[key, *(f"{it.figures[key]:,.0f}" for it in results)] for key in "nrz"]
    rows += [[task, *(cell(it, task, limit) for it in results)] for task in tasks]
    rows += [[title, *map(value, results)] for title, value in DERIVED.items()]
    print_table(["", *(it.name for it in results)], rows)
