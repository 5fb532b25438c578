"""What both strands cost, from FASTA files; and many regions at once."""

import os
import random
from pathlib import Path

import corpora
from measure import USUAL, Run, cell, print_columns, ratios, require, run

CORPORA = ["aureus", "pangenome"]
REGIONS, REGION_BASES = 10_000, 100


def time_regions(index: Path, lengths: list[int]) -> Run:
    dice, regions = random.Random(1), index.with_name("regions")
    with regions.open("w") as file:
        for number in dice.choices(range(len(lengths)), lengths, k=REGIONS):
            start = dice.randrange(max(lengths[number] - REGION_BASES, 1))
            print(f"s{number}:{start + 1}-{min(start + REGION_BASES, lengths[number])}", file=file)
    extracted = run("r2z-extract", *USUAL, "-r", regions, index)
    require(extracted.output.count(">") == REGIONS, "the number of regions")
    return extracted


def measure(work: Path, name: str, rounds: int) -> dict[str, str]:
    fasta, index, lengths = work / "strands.fa", work / "strands.r2z", []
    with fasta.open("wb") as file:
        for number, string in enumerate(corpora.MAKERS[name](work)):
            file.writelines((b">s%d\n" % number, string, b"\n"))
            lengths.append(len(string.rstrip()))
    tasks: dict[str, list[Run]] = {"build": [], "convert": [], "`--new 31`": []}
    for number in range(2 * rounds):
        options = ["--both-strands"] * (number % 2)
        meant = ["--one-strand"] * (not options)
        steps = (
            run("r2z-build", *USUAL, *options, "-o", index, fasta),
            run("r2z-convert", *USUAL, "--format=lz77", "-o", os.devnull, index),
            run("r2z-convert", *USUAL, "--new=31", *meant, "-o", os.devnull, index),
        )
        for runs, step in zip(tasks.values(), steps):
            runs.append(step)
    column = {}
    for task, runs in tasks.items():
        one, both = runs[::2], runs[1::2]
        column[f"{task}, both strands"] = cell(both)
        column[f"{task} ÷ one strand: time, memory"] = ratios(both, one)
    column[f"{REGIONS:,} regions of {REGION_BASES} bases"] = cell([time_regions(index, lengths)])
    return column


def report(work: Path, rounds: int) -> None:
    print_columns({name: measure(work, name, rounds) for name in CORPORA})
