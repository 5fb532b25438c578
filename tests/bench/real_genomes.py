"""A folder of real genomes, one FASTA file each, with both strands and only the links."""

import filecmp
import random
from pathlib import Path
from typing import Sequence

import from_text
from measure import USUAL, Run, bytes_a_run, cell, describe, figure, in_turns, print_columns
from measure import require, run, serial_share

COUNTS = 10, 30, 100, 300, 1000, 3000, 10_000, 30_000
FROM_FASTA, FROM_RUNS, CONVERTING = "FASTA to links", "runs to links", "converting"


class Tasks:
    def __init__(self, work: Path, genomes: Sequence[Path]) -> None:
        self.work = work
        self.list, self.runs = work / "real.list", work / "real-runs.r2z"
        self.list.write_text("".join(f"{path}\n" for path in genomes))

    def index(self, release: Path | None) -> Path:
        return self.work / ("real-released.r2z" if release else "real.r2z")

    def time(self, task: str, release: Path | None) -> Run:
        tools, index = f"{release}/" if release else "", self.index(release)
        if task == CONVERTING:
            return run(f"{tools}r2z-convert", *USUAL, "--count", index)
        source = ["--both-strands", f"--list={self.list}"]
        source = source if task == FROM_FASTA else [str(self.runs)]
        return run(f"{tools}r2z-build", *USUAL, "--sections=links", "-o", index, *source)

    def measure(self, rounds: int, release: Path | None) -> dict[str, tuple[list[Run], list[Run]]]:
        """For each task, our runs and the release's."""
        results = {}
        for task in FROM_FASTA, FROM_RUNS, CONVERTING:
            if task == FROM_RUNS:
                run("r2z-build", *USUAL, "--sections=runs", "-o", self.runs, self.index(None))
            results[task] = in_turns(lambda tools: self.time(task, tools), rounds, release)
            same = filecmp.cmp(self.index(None), self.index(release), shallow=False)
            outputs = {each.output for runs in results[task] for each in runs}
            require(same and len(outputs) == 1, "the release's bytes and z")
        return results


def column(ours: list[Run], released: list[Run], r: int) -> dict[str, str]:
    cells = {}
    for title, runs in ("r2z", ours), ("the release", released):
        if runs:
            cells[title] = cell(runs)
            cells[f"{title}, peak bytes a run"] = bytes_a_run(runs, r)
            cells[f"{title}, serial share"] = serial_share(runs)
    return cells | from_text.against(ours, released)


def point(tasks: Tasks, results: dict[str, tuple[list[Run], list[Run]]]) -> dict[str, str]:
    """Of the curve."""
    info = describe(tasks.index(None))
    n, r = info["n"], info["r"]
    cells = {"n": f"{n:,}", "r": f"{r:,}", "n/r": figure(n / r)}
    for task, (runs, _) in results.items():
        cells |= {task: cell(runs), f"{task}, peak bytes a run": bytes_a_run(runs, r)}
    return cells | {"index, bytes a run": figure(tasks.index(None).stat().st_size / r)}


def report(work: Path, genomes: list[Path], rounds: int, release: Path | None) -> None:
    run("sh", "-c", 'cat "$@" >/dev/null', "sh", *genomes)  # into the page cache
    tasks = Tasks(work, genomes)
    results = tasks.measure(rounds, release)
    r, whole = describe(tasks.index(None))["r"], point(tasks, results)
    print_columns({task: column(*runs, r) for task, runs in results.items()})
    print_columns({FROM_FASTA: from_text.stages(["fasta", *genomes], rounds)})

    # The files' order may follow the lineages, so the smaller collections are drawn from all.
    drawn = random.Random(1).sample(genomes, len(genomes))
    curve = {}
    for count in (count for count in COUNTS if count <= 0.8 * len(genomes)):
        tasks = Tasks(work, drawn[:count])
        curve[f"{count:,} genomes"] = point(tasks, tasks.measure(1, None))
    print_columns(curve | {f"{len(genomes):,} genomes": whole})
