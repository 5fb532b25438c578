"""From a text to its parse: r2z, the suffix-array parser and any peers."""

from pathlib import Path
from typing import Iterable, Sequence

import answers
from measure import Peer, Run, cell, figure, median, require, run, timed

OURS, SUFFIXES = "r2z, from a pipe", "suffix-array parser"
LONGEST_TO_REPEAT = 10  # in seconds, of the suffix-array parser


def parse_piped(parse: Path, text: Path | None, feed: Iterable[bytes] = ()) -> Run:
    """Of a file, or else of what is fed."""
    script = (
        'cat "$0" | r2z-build -q --from=text -o "$1" && r2z-convert -q --format=u64 -o "$2" "$1"'
    )
    return run("sh", "-c", script, text or "-", parse.with_suffix(".r2z"), parse, feed=feed)


def measure(text: Path, rounds: int, peers: Sequence[Peer], limit: float) -> dict[str, str]:
    """A column of the table."""
    parse = text.with_name("parse.u64")
    ours: list[Run] = []
    suffixes: list[Run] = []
    for _ in range(rounds):
        ours.append(parse_piped(parse, text))
        if not suffixes or suffixes[0].seconds < LONGEST_TO_REPEAT:
            suffixes.append(answers.run_suffix_parser(text, "forward"))
    answers.check_corpus(parse, text, "forward")
    z = len(answers.lengths(parse))
    column = {"z": f"{z:,}", OURS: cell(ours), SUFFIXES: cell(suffixes)}
    others = {SUFFIXES: median(suffixes)}
    for peer in peers:
        parse.unlink(missing_ok=True)
        finished = timed(peer.words(text=text, output=parse), limit)
        column[peer.name] = cell([finished]) if finished else f"over {limit:g} s"
        if finished:
            others[peer.name] = finished.seconds
            # A parser that cuts the text for its threads may add a phrase at each cut.
            excess = int(finished.output) - z
            require(excess >= 0, f"{peer.name} has fewer phrases")
            column[peer.name] += f", z + {excess:,}" * (excess > 0)
    for name in (SUFFIXES, *(peer.name for peer in peers)):
        ratio = figure(others.get(name, limit) / median(ours))
        column[f"{name} ÷ r2z"] = ratio if name in others else f"over {ratio}"
    return column
