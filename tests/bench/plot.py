"""Draws time against n, with gnuplot."""

import subprocess
from pathlib import Path
from typing import Sequence

from from_bwt import INVERSION, MOVE, PAPER, Result
from measure import median

LINES = {
    PAPER: "paper engine",
    MOVE: "move engine",
    INVERSION: "fast inversion",
    "default build, reversed": "build",
    "default convert, reversed": "induction engine",
}

SETTINGS = """
set terminal svg size 680,420 font "sans,13" background "white"
set title "10, 100 and 1,000 genomes"
set logscale xy
set xrange [1e7:1e10]
set xlabel "n"
set ylabel "seconds"
set format x "10^{%T}"
set grid
set key outside right top
"""


def draw(results: Sequence[Result], path: Path) -> None:
    curves = (f'"-" title "{title}" with linespoints lw 2 pt 7 ps 0.6' for title in LINES.values())
    script = [SETTINGS, "plot " + ", ".join(curves)]
    for task in LINES:
        script += [f"{it.figures['n']} {median(it.runs[task])}" for it in results if it.runs[task]]
        script.append("e")
    path.write_bytes(subprocess.check_output(["gnuplot"], input="\n".join(script).encode()))
