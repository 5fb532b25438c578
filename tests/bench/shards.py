"""What splits cost: the bytes that each adds, and how far a shard runs past its end."""

import filecmp
import statistics
import struct
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Sequence

import inputs
from measure import USUAL, print_table, require, run


def overshoots(index: Path, shards: int) -> list[int]:
    """Converts every shard, checks the merge, and reads each part's end from its trailer."""
    parts = [index.with_suffix(f".part{shard}") for shard in range(shards)]

    def convert(shard: int) -> None:
        subprocess.run(
            ["r2z-convert", "-qf", f"--shard={shard + 1}/{shards}", "-o", parts[shard], index],
            check=True,
        )

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(convert, range(shards)))
    merged, whole = index.with_suffix(".merged"), index.with_suffix(".whole")
    run("r2z-merge", "-qf", "-o", merged, *parts)
    if shards == 2:
        run("r2z-convert", "-qf", "--threads=1", "-o", whole, index)
    require(filecmp.cmp(merged, whole, shallow=False), "merged parse")
    starts = [
        int(line.split()[0])
        for line in run("r2z-dump", "--section=splits", index).output.splitlines()
    ]
    ends = [struct.unpack("<Q", part.read_bytes()[-24:-16])[0] for part in parts]
    for part in parts:
        part.unlink()
    return [end - start for end, start in zip(ends, starts[1:])]


def report(work: Path, names: Sequence[str]) -> None:
    index = work / "shards.r2z"
    rows = []
    for name in names:
        heads = inputs.heads(work, name)
        row, added = [name], []
        for splits in (1, 2, 16, 256):
            run("r2z-build", *USUAL, f"--splits={splits}", "-o", index, heads)
            if splits == 1:
                base = index.stat().st_size
                continue
            added.append((index.stat().st_size - base) / (splits - 1) / heads.stat().st_size)
            past = overshoots(index, splits)
            row.append(
                f"{statistics.median(past):,.0f}" + (f" / {max(past):,}" if splits > 2 else "")
            )
        rows.append([*row, ", ".join(f"{size:.1f}" for size in added)])
        index.unlink()
    print_table(
        [
            "corpus",
            "overshoot, 2 splits",
            "16: median / worst",
            "256: median / worst",
            "bytes a run for each split, at 2, 16, 256",
        ],
        rows,
    )
