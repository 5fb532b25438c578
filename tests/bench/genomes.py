"""The pangenome at three sizes."""

from pathlib import Path

import answers
import corpora
import from_bwt
import from_text
import inputs
import plot
from measure import cell, print_table, require

COUNTS = (10, 100, 1000)


def measure(work: Path, count: int, release: Path | None, piped: list[str]) -> from_bwt.Result:
    """The largest is too long for the suffix-array parser. The engines must agree instead."""
    parse = work / "parse.u64"
    piped.append(cell([from_text.parse_piped(parse, None, corpora.pangenome(work, count))]))
    from_the_text = answers.lengths(parse)

    def check(parse: Path, direction: str) -> None:
        if direction == "forward":
            require(answers.lengths(parse) == from_the_text, "lengths from the text")
            answers.check_text(parse, corpora.pangenome(work, count))

    heads = inputs.bwt_of(work / f"genomes-{count}", corpora.pangenome(work, count))
    return from_bwt.measure(f"{count:,} genomes", heads, check, 1, release)


def report(work: Path, release: Path | None) -> None:
    piped: list[str] = []
    results = [measure(work, count, release, piped) for count in COUNTS]
    # The 100 genomes are the corpus `pangenome`, and only the plot shows them again.
    from_bwt.report(results[::2])
    print_table(["", *(it.name for it in results[::2])], [[from_text.OURS, *piped[::2]]])
    plot.draw(results, work / "benchmark.svg")
