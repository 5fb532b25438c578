"""Collections on both sides of 2^32 symbols, made long by repeating each of their strings."""

import filecmp
import itertools
from collections import defaultdict
from pathlib import Path
from typing import Iterator

import corpora
import inputs
from from_bwt import share_of_build
from measure import (
    USUAL, Peer, Run, bytes_a_run, cell, describe, figure, median, print_columns, require, run,
    timed
)

SIZES = [("aureus", 1), ("pangenome", 1), ("aureus", 200), ("pangenome", 20)]
GIANT_TIMES = 200
OPTIONS = ["--collection", "--forward", "--sections=links"]


def build_and_convert(heads: Path, index: Path, runs: dict[str, list[Run]], tools: str = "") -> int:
    """Adds to `runs`, and returns z."""
    runs["build"].append(run(f"{tools}r2z-build", *USUAL, *OPTIONS, "-o", index, heads))
    runs["convert"].append(run(f"{tools}r2z-convert", *USUAL, "--count", index))
    return int(runs["convert"][-1].output)


def check_copies(index: Path, times: int) -> None:
    """Each repeated string is one copy and an end marker."""
    rows = run("r2z-convert", *USUAL, "--growth", index).output.splitlines()[1:]
    copies = [row.split("\t")[2] for number, row in enumerate(rows) if number % times > 0]
    require(set(copies) <= {"2"}, "phrases of the repeated strings")


def measure(heads: Path, times: int, rounds: int, release: Path | None) -> dict[str, str]:
    """A column of the table."""
    index, earlier = heads.with_name("collection.r2z"), heads.with_name("released.r2z")
    runs: dict[str, list[Run]] = defaultdict(list)
    released: dict[str, list[Run]] = defaultdict(list)
    for _ in range(rounds):
        z = build_and_convert(heads, index, runs)
        if release is not None:
            require(build_and_convert(heads, earlier, released, f"{release}/") == z, "z")
            require(filecmp.cmp(index, earlier, shallow=False), "the release's bytes")
    info = describe(index)
    check_copies(index, times)
    r = info["r"]
    column = {
        "n": f"{info['n']:,}",
        "r": f"{r:,}",
        "z": f"{z:,}",
        "pieces ÷ r": figure(int(run("count_pieces", heads, "collection").output) / r),
        "index, bytes a run": figure(index.stat().st_size / r),
    }
    for task, each in runs.items():
        column[task] = cell(each)
        column[f"{task}, ns a run"] = figure(1e9 * median(each) / r)
        column[f"{task}, peak bytes a run"] = bytes_a_run(each, r)
    column["build, serial share"] = share_of_build(*OPTIONS, heads)
    return column | {f"the release's {task}": cell(each) for task, each in released.items()}


def spelled(heads: Path) -> Iterator[bytes]:
    """The BWT in ropebwt3's letters, which keep the order of these and put N last."""
    symbols, lengths = heads.read_bytes(), heads.with_suffix(".len").read_bytes()
    letters = dict(zip(sorted(set(symbols)), (b"$", b"A", b"C", b"G", b"T", b"N")))
    runs = (
        letters[symbol] * int.from_bytes(lengths[5 * i:5 * i + 5], "little")
        for i, symbol in enumerate(symbols)
    )
    while block := b"".join(itertools.islice(runs, 1000)):
        yield block


def time_peer(peer: Peer, heads: Path, limit: float) -> str:
    fmd, scratch = heads.with_suffix(".fmd"), heads.with_name("scratch")
    if not fmd.exists():
        run("ropebwt3", "plain2fmd", "-o", scratch, "-", feed=spelled(heads))
        scratch.rename(fmd)
    scratch.touch()
    finished = timed(peer.words(fmd=fmd, scratch=scratch), limit)
    return cell([finished]) if finished else f"over {limit:g} s"


def report(work: Path, rounds: int, release: Path | None, peer: Peer | None, limit: float) -> None:
    columns = {}
    for name, times in SIZES:
        heads = inputs.repeated(work / name, corpora.MAKERS[name](work), times)
        column = measure(heads, times, rounds, release)
        columns[name + f" × {times}" * (times > 1)] = column
        if peer is not None:
            column[peer.name] = time_peer(peer, heads, limit)
    print_columns(columns)


def report_giant(work: Path) -> None:
    heads = inputs.repeated(work / "giant", corpora.giant(), GIANT_TIMES)
    print_columns({f"giant × {GIANT_TIMES}": measure(heads, GIANT_TIMES, 1, None)})
