"""The benchmark. It prints Markdown tables, and ends at the first wrong parse."""

import argparse
from pathlib import Path

import corpora
import plot
import scale
import shards
import speed


def peer(text: str) -> speed.Peer:
    title, command = text.split("=", 1)
    name, _, names = title.partition("@")
    return speed.Peer(name, command, names.split(",") if names else [])


def main() -> None:
    parser = argparse.ArgumentParser(prog="./setup bench", description=__doc__)
    parser.add_argument(
        "--work",
        type=Path,
        default=Path("/var/tmp/r2z-bench"),
        help="where the corpora and indexes are kept (%(default)s)",
    )
    parser.add_argument(
        "--parts",
        nargs="+",
        default=["speed", "scale", "shards"],
        choices=["speed", "scale", "shards"],
    )
    parser.add_argument(
        "--corpora", nargs="+", default=list(corpora.MAKERS), choices=corpora.MAKERS
    )
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument(
        "--limit",
        type=float,
        default=300,
        help="seconds for the paper's engine and for each peer, which run once",
    )
    parser.add_argument(
        "--peer",
        type=peer,
        action="append",
        default=[],
        metavar="NAME[@CORPUS,...]=COMMAND",
        help="in COMMAND, {text} is the corpus, {text}.heads and {text}.len are its BWT, "
        "and {output} is a file to write",
    )
    options = parser.parse_args()
    work = options.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    if "speed" in options.parts:
        results = [
            speed.time_corpus(work, name, options.rounds, options.limit, options.peer)
            for name in options.corpora
        ]
        speed.report(results, options.limit)
        plot.draw(results, work / "benchmark.svg")
    if "scale" in options.parts:
        scale.report(work)
    if "shards" in options.parts:
        # The kernel's index with 256 splits would take 40 GB.
        shards.report(work, [name for name in options.corpora if name != "kernel"])


if __name__ == "__main__":
    main()
