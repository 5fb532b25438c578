"""Collections on both sides of 2^32 symbols, made long by repeating each of their strings."""

import filecmp
import itertools
from pathlib import Path
from typing import Iterator

import corpora
import inputs
from from_bwt import serial_share
from measure import (
    THREADS, Peer, Run, bytes_a_run, cell, describe, figure, print_columns, require, run, timed
)

SIZES = [("aureus", 1), ("pangenome", 1), ("aureus", 200), ("pangenome", 20)]
GIANT_TIMES = 200
OPTIONS = ["--collection", "--forward", "--sections=links"]


def build_and_convert(heads: Path, index: Path, tools: str = "") -> tuple[Run, Run]:
    built = run(f"{tools}r2z-build", "-q", THREADS, *OPTIONS, "-o", index, heads)
    return built, run(f"{tools}r2z-convert", "-q", THREADS, "--count", index)


def check_copies(index: Path, times: int) -> None:
    """Each repeated string is one copy and an end marker."""
    rows = run("r2z-convert", "-q", THREADS, "--growth", index).output.splitlines()[1:]
    copies = [row.split("\t")[2] for number, row in enumerate(rows) if number % times > 0]
    require(set(copies) <= {"2"}, "phrases of the repeated strings")


def measure(heads: Path, times: int, release: Path | None) -> dict[str, str]:
    """A column of the table."""
    index, released = heads.with_name("collection.r2z"), heads.with_name("released.r2z")
    built, converted = build_and_convert(heads, index)
    info = describe(index)
    check_copies(index, times)
    r = info["r"]
    column = {
        "n": f"{info['n']:,}",
        "r": f"{r:,}",
        "z": f"{int(converted.output):,}",
        "pieces ÷ r": figure(int(run("count_pieces", heads, "collection").output) / r),
        "index, bytes a run": figure(index.stat().st_size / r),
    }
    for task, each in (("build", built), ("convert", converted)):
        column[task] = cell([each])
        column[f"{task}, ns a run"] = figure(1e9 * each.seconds / r)
        column[f"{task}, peak bytes a run"] = bytes_a_run([each], r)
    column["build, serial share"] = f"{serial_share(*OPTIONS, heads):.0%}"
    if release is not None:
        old_built, old_converted = build_and_convert(heads, released, f"{release}/")
        require(filecmp.cmp(index, released, shallow=False), "the release's bytes")
        require(old_converted.output == converted.output, "the release's z")
        column["the release's build"] = cell([old_built])
        column["the release's convert"] = cell([old_converted])
    return column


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


def report(work: Path, release: Path | None, peer: Peer | None, limit: float) -> None:
    columns = {}
    for name, times in SIZES:
        heads = inputs.repeated(work / name, corpora.MAKERS[name](work), times)
        column = columns[name + f" × {times}" * (times > 1)] = measure(heads, times, release)
        if peer is not None:
            column[peer.name] = time_peer(peer, heads, limit)
    print_columns(columns)


def report_giant(work: Path) -> None:
    heads = inputs.repeated(work / "giant", corpora.giant(), GIANT_TIMES)
    print_columns({f"giant × {GIANT_TIMES}": measure(heads, GIANT_TIMES, None)})
