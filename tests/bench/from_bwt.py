"""From a run-length BWT to its parse: each choice of sections, every engine and the inversion."""

import filecmp
import os
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Sequence

import answers
from measure import USUAL, Run, bytes_a_run, cell, describe, figure, median, peak, print_table
from measure import ratios, require, run, serial_share

DIRECTIONS = ("reversed", "forward")
SECTIONS = {"default": "all", "`links`": "links", "`paper`": "paper"}
INVERSION, MOVE, PAPER = "fast inversion", "convert, move engine", "convert, paper engine"
PLAIN, LEFTMOST = "convert to lz77", "`--leftmost` ÷ convert: time, memory"
LONGEST_FOR_PAPER = 200_000_000  # in symbols; its time is far beyond the others'

Check = Callable[[Path, str], None]  # of a parse and its direction


@dataclass
class Result:
    name: str
    runs: dict[str, list[Run]] = field(default_factory=lambda: defaultdict(list))
    released: dict[str, list[Run]] = field(default_factory=lambda: defaultdict(list))
    figures: dict[str, int] = field(default_factory=dict)
    serial: dict[str, str] = field(default_factory=dict)


def share_of_build(*options: str | Path) -> str:
    """The serial share of a build that syncs no file."""
    return serial_share([run("r2z-build", *USUAL, "-o", os.devnull, *options)])


class Timer:
    def __init__(self, name: str, heads: Path, release: Path | None) -> None:
        self.result = Result(name)
        self.heads, self.release = heads, release
        self.parse = heads.with_name("parse.u64")

    def index(self, kind: str, direction: str) -> Path:
        return self.heads.with_name(f"{SECTIONS[kind]}-{direction}.r2z")

    def build_and_convert(self, kind: str, direction: str, tools: str, index: Path) -> None:
        runs = self.result.released if tools else self.result.runs
        options = [f"--sections={SECTIONS[kind]}", *["--forward"] * (direction == "forward")]
        built = run(f"{tools}r2z-build", *USUAL, *options, "-o", index, self.heads)
        runs[f"{kind} build, {direction}"].append(built)
        self.result.figures[f"{kind} bytes, {direction}"] = index.stat().st_size
        if SECTIONS[kind] != "paper":
            converted = run(f"{tools}r2z-convert", *USUAL, "--count", index)
            runs[f"{kind} convert, {direction}"].append(converted)
            z = int(converted.output)
            require(self.result.figures.setdefault(f"z, {direction}", z) == z, "z")

    def time_round(self, number: int) -> None:
        released = self.heads.with_name("released.r2z")
        for direction in DIRECTIONS:
            for kind in list(SECTIONS)[: 2 + (number == 0)]:
                index = self.index(kind, direction)
                turns = [("", index), *[(f"{self.release}/", released)] * bool(self.release)]
                for tools, path in turns[:: -1 if number % 2 else 1]:
                    self.build_and_convert(kind, direction, tools, path)
                if self.release is not None:
                    require(filecmp.cmp(index, released, shallow=False), "the release's bytes")
        parse = "--format=lz77", "-o", os.devnull, self.index("default", "reversed")
        for task in [PLAIN, LEFTMOST][:: -1 if number % 2 else 1]:
            options = ["--leftmost"] * (task == LEFTMOST)
            self.result.runs[task].append(run("r2z-convert", *USUAL, *options, *parse))
        self.result.runs[INVERSION].append(
            run("r2z-extract", *USUAL, "-o", os.devnull, self.index("default", "reversed"))
        )

    def convert(self, direction: str, engine: str) -> Run:
        options = [f"--engine={engine}", "--format=u64", "-o", str(self.parse)]
        return run("r2z-convert", *USUAL, *options, self.index("default", direction))

    def check_engines(self, check: Check) -> None:
        for direction in reversed(DIRECTIONS):
            self.convert(direction, "induction")
            check(self.parse, direction)
        lengths = answers.lengths(self.parse)
        for task, engine in ((MOVE, "move"), (PAPER, "paper")):
            runs = self.result.runs[task]
            if task == MOVE or self.result.figures["n"] <= LONGEST_FOR_PAPER:
                runs.append(self.convert("reversed", engine))
                require(answers.lengths(self.parse) == lengths, f"lengths of the {engine} engine")


def measure(name: str, heads: Path, check: Check, rounds: int, release: Path | None) -> Result:
    timer = Timer(name, heads, release)
    for number in range(rounds):
        timer.time_round(number)
    info = describe(timer.index("default", "reversed"))
    pieces = int(run("count_pieces", heads).output)
    timer.result.figures.update(n=info["n"], r=info["r"], pieces=pieces)
    for kind in list(SECTIONS)[:2]:
        timer.result.serial[kind] = share_of_build(f"--sections={SECTIONS[kind]}", heads)
    timer.check_engines(check)
    return timer.result


Entry = Callable[[Result, str], str]  # for a corpus and a direction


def print_both_ways(results: Sequence[Result], title: str, rows: dict[str, Entry]) -> None:
    print_table(
        [f"{title}: reversed, forward", *(it.name for it in results)],
        [
            [name, *(", ".join(entry(it, way) for way in DIRECTIONS) for it in results)]
            for name, entry in rows.items()
        ],
    )


def nanoseconds(task: str) -> Entry:
    return lambda it, way: figure(1e9 * median(it.runs[f"{task}, {way}"]) / it.figures["r"])


def peak_bytes(task: str) -> Entry:
    return lambda it, way: bytes_a_run(it.runs[f"{task}, {way}"], it.figures["r"])


def file_bytes(kind: str) -> Entry:
    return lambda it, way: figure(it.figures[f"{kind} bytes, {way}"] / it.figures["r"])


def against_release(task: str, of: Callable[[Sequence[Run]], float]) -> Entry:
    def entry(it: Result, way: str) -> str:
        return f"{of(it.runs[f'{task}, {way}']) / of(it.released[f'{task}, {way}']):.2f}"

    return entry


def report(results: Sequence[Result]) -> None:
    tasks = [*(f"{kind} build" for kind in SECTIONS), "default convert", "`links` convert"]
    rows = [[key, *(f"{it.figures[key]:,}" for it in results)] for key in ("n", "r", "z, reversed")]
    rows.append(["pieces ÷ r", *(figure(it.figures["pieces"] / it.figures["r"]) for it in results)])
    for task in (*(f"{task}, reversed" for task in tasks[:4]), INVERSION, MOVE, PAPER):
        rows.append([task.removesuffix(", reversed"), *(cell(it.runs[task]) for it in results)])
    rows.append([LEFTMOST, *(ratios(it.runs[LEFTMOST], it.runs[PLAIN]) for it in results)])
    for kind in results[0].serial:
        rows.append([f"{kind} build, serial share", *(it.serial[kind] for it in results)])
    print_table(["", *(it.name for it in results)], rows)
    print_both_ways(
        results,
        "for each run",
        {
            **{f"{task}, ns": nanoseconds(task) for task in tasks[:4]},
            **{f"{task}, peak bytes": peak_bytes(task) for task in (*tasks[:3], tasks[4])},
            **{f"{kind} index, bytes": file_bytes(kind) for kind in list(SECTIONS)[:2]},
        },
    )
    for title, of in (("time", median), ("peak", peak)) if results[0].released else ():
        entries = {task: against_release(task, of) for task in tasks}
        print_both_ways(results, f"{title} ÷ the release's", entries)
