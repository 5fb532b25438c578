"""Appending, merging and batches, beside a build from the same runs and beside ropebwt3."""

import filecmp
import itertools
import random
import shutil
from pathlib import Path
from typing import Iterable, Iterator

import corpora
import inputs
from from_text import against
from measure import USUAL, Run, bytes_a_run, cell, describe, figure, in_turns, print_columns, ratios
from measure import require, run


def records(strings: Iterable[bytes]) -> Iterator[bytes]:
    return (part for string in strings for part in (b">\n", string, b"\n"))


def build(index: Path, sections: str, *more: str | Path, feed: Iterable[bytes] = ()) -> Run:
    options = *USUAL, f"--sections={sections}", "-o", index
    return run("r2z-build", *options, *more, feed=feed)


def middle(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda it: it.seconds)[len(runs) // 2]


def merge(work: Path, first: Path, second: Path) -> dict[str, str]:
    """The second is an index or FASTA."""
    merged, runs, again = (work / f"{name}.r2z" for name in ("merged", "runs", "again"))
    only = build(runs, "runs", first, second)
    rounds = [(build(merged, "links", first, second), build(again, "links", runs)) for _ in "123"]
    require(filecmp.cmp(merged, again, shallow=False), "the merged index")
    whole, alone = middle([it[0] for it in rounds]), middle([it[1] for it in rounds])
    info, before = describe(runs), describe(first)["n"]
    walked = min(before, info["n"] - before)
    return {
        "symbols walked": f"{walked:,}",
        "r of the result": f"{info['r']:,}",
        "into `runs`": cell([only]),
        "into `links`": cell([whole]),
        "÷ a build from those runs: time, memory": ratios([whole], [alone]),
        "processor ns beyond that, a symbol": figure(1e9 * (whole.work - alone.work) / walked),
    }


def merge_strings(work: Path, strings: Iterator[bytes], cut: int, as_index: bool) -> dict[str, str]:
    first, second = work / "first.r2z", work / "second"
    build(first, "runs", "--from=fasta", feed=records(itertools.islice(strings, cut)))
    second.unlink(missing_ok=True)
    if as_index:
        build(second, "runs", "--from=fasta", feed=records(strings))
    else:
        second.write_bytes(b"".join(records(strings)))
    return merge(work, first, second)


def ropebwt3(work: Path) -> str:
    """Its own index of the same 999 genomes, to which it adds the last."""
    if shutil.which("ropebwt3") is None:
        return "–"
    to_plain = (
        'r2z-dump -q --runs "$0" | awk \'!/^#/ { c = $1 == 10 ? "$":sprintf("%c", $1);'
        ' for (s = c; length(s) < $2;) s = s s; printf "%s", substr(s, 1, $2) }\' |'
        ' ropebwt3 plain2fmd -o "$1" - && ropebwt3 build -b -i "$1" -o "$2"'
    )
    fmd, fmr, more = (work / name for name in ("first.fmd", "first.fmr", "more.fmr"))
    run("sh", "-c", to_plain, work / "first.r2z", fmd, fmr)
    strings = (work / "second").read_bytes().split()[1::2]
    (work / "backwards.fa").write_bytes(b"".join(records(it[::-1] for it in strings)))
    return cell(
        [run("ropebwt3", "build", "-R", "-t2", "-b", "-i", fmr, "-o", more, work / "backwards.fa")]
    )


def report_merges(work: Path) -> None:
    aureus, seeded = list(corpora.aureus(work)), random.Random(1)
    twin = bytearray(aureus[0])
    for at in seeded.sample(range(len(twin)), 30):
        twin[at] = seeded.choice(b"ACGT")
    gapped = aureus[-1][:1_000_000] + b"N" * 3_000_000 + aureus[-1][1_000_000:]
    reads = (aureus[0][at:at + 100] for at in seeded.choices(range(len(twin) - 100), k=10**6))
    columns = {"999 + 1 genomes": merge_strings(work, corpora.pangenome(work, 1000), 999, False)}
    peer = ropebwt3(work)
    cases: dict[str, tuple[Iterable[bytes], int]] = {
        "50 + 50 genomes": (corpora.pangenome(work), 50),
        "aureus, 4 + 3": (aureus, 4),
        "+ a near twin": ([*aureus, bytes(twin)], len(aureus)),
        "+ an exact copy": ([*aureus, aureus[0]], len(aureus)),
        "+ 3 Mb of N": ([*aureus[:-1], b"N" * 4_000_000, gapped], len(aureus)),
        "500,000 + 500,000 reads": (reads, 500_000),
    }
    for name, (strings, cut) in cases.items():
        columns[name] = merge_strings(work, iter(strings), cut, True)
    heads = inputs.repeated(work / "aureus", aureus, 200)
    build(work / "first.r2z", "runs", "--collection", "--forward", heads)
    (work / "second").write_bytes(b"".join(records([bytes(twin)])))
    columns["aureus × 200 + the twin"] = merge(work, work / "first.r2z", work / "second")
    print_columns(columns)
    print(f"\n`ropebwt3 build -i`, 999 + 1 genomes: {peer}")


def report_batches(work: Path, release: Path | None, genomes: int = 5000) -> None:
    piped, again = work / "piped.r2z", work / "again.r2z"
    strings = records(corpora.pangenome(work, genomes))
    whole = build(piped, "links", "--from=fasta", "--batch=2G", feed=strings)
    build(work / "runs.r2z", "runs", piped)
    options = *USUAL, "--sections=links", "-o", again, work / "runs.r2z"
    alone, released = in_turns(
        lambda tools: run(tools / "r2z-build" if tools else "r2z-build", *options), 2, release
    )
    require(filecmp.cmp(piped, again, shallow=False), "the index from the runs")
    info = describe(piped)
    column = {
        "n, r": f"{info['n']:,}, {info['r']:,}",
        "from a pipe, `--batch 2G`": cell([whole]),
        "from the same runs": cell(alone),
        "that, peak bytes a run": bytes_a_run(alone, info["r"]),
    }
    print_columns({f"{genomes:,} genomes": column | against(alone, released)})
