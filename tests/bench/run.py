"""The benchmark. It prints Markdown tables, and ends at the first wrong parse."""

import argparse
from pathlib import Path

import answers
import corpora
import from_bwt
import from_python
import from_text
import genomes
import inputs
import long_collections
import merging
import pairs
import real_genomes
import shapes
import shards
import sharing
import strands
from measure import Peer, print_columns

PARTS = "text bwt genomes collections giant shapes shards".split()
PARTS += "strands sharing merging batches real pairs python".split()


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./setup bench", description=__doc__)
    parser.add_argument(
        "--work",
        type=Path,
        default=Path("/var/tmp/r2z-bench"),
        help="where the corpora and indexes are kept (%(default)s)",
    )
    parser.add_argument("--parts", nargs="+", default=PARTS, choices=PARTS)
    parser.add_argument(
        "--corpora", nargs="+", default=list(corpora.MAKERS), choices=corpora.MAKERS
    )
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument(
        "--release",
        type=Path,
        metavar="FOLDER",
        help="that holds an earlier release's tools, to compare times and bytes with",
    )
    parser.add_argument(
        "--genomes",
        type=lambda folder: sorted(Path(folder).resolve().glob("[!.]*")),
        metavar="FOLDER",
        help="that holds one FASTA file for each genome; the part `real` is skipped without it",
    )
    parser.add_argument(
        "--peer",
        type=lambda text: Peer(*text.split("=", 1)),
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="COMMAND parses the file {text} into the file {output}, and prints z",
    )
    parser.add_argument(
        "--lcp-peer",
        type=lambda text: Peer(*text.split("=", 1)),
        metavar="NAME=COMMAND",
        help="COMMAND finds the LCPs of the BWT {fmd}, and may write the file {scratch}; "
        "ropebwt3 must be on the PATH",
    )
    parser.add_argument(
        "--kmer-peer",
        type=lambda text: Peer(*text.split("=", 1)),
        metavar="NAME=COMMAND",
        help="COMMAND prints how many canonical 31-mers are in 1, 2, ... of the files in {list}",
    )
    parser.add_argument(
        "--python",
        type=Path,
        metavar="PROGRAM",
        help="a Python that has NumPy and antropy; the part `python` is skipped without it",
    )
    parser.add_argument("--limit", type=float, default=900, help="seconds for a run of a peer")
    return parser.parse_args()


def time_bwt(work: Path, name: str, options: argparse.Namespace) -> from_bwt.Result:
    def check(parse: Path, direction: str) -> None:
        answers.check_corpus(parse, work / name, direction)

    return from_bwt.measure(name, inputs.heads(work, name), check, options.rounds, options.release)


def main() -> None:
    options = read_options()
    work = options.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    if "text" in options.parts:
        settings = options.rounds, options.peer, options.limit, options.release
        texts = [corpora.make(work, name) for name in options.corpora]
        print_columns({text.name: from_text.measure(text, *settings) for text in texts})
        print_columns({it.name: from_text.stages(["text", it], options.rounds) for it in texts})
        from_text.report_builds(work, options.rounds, options.release)
    if "bwt" in options.parts:
        from_bwt.report([time_bwt(work, name, options) for name in options.corpora])
    if "genomes" in options.parts:
        genomes.report(work, options.release)
    if "collections" in options.parts:
        long_collections.report(
            work, options.rounds, options.release, options.lcp_peer, options.limit
        )
    if "giant" in options.parts:
        long_collections.report_giant(work)
    if "shapes" in options.parts:
        shapes.report(work, options.release)
    if "shards" in options.parts:
        # With 256 splits, the indexes of kernel and mixed would take 40 GB each.
        shards.report(work, [name for name in options.corpora if name not in ("kernel", "mixed")])
    if "strands" in options.parts:
        strands.report(work, options.rounds)
    if "sharing" in options.parts:
        sharing.report(work, options.rounds, options.kmer_peer)
    if "merging" in options.parts:
        merging.report_merges(work)
    if "batches" in options.parts:
        merging.report_batches(work, options.release)
    if "real" in options.parts and options.genomes is not None:
        real_genomes.report(work, options.genomes, options.rounds, options.release)
    if "pairs" in options.parts:
        pairs.report(work, options.rounds, options.genomes)
    if "python" in options.parts and options.python is not None:
        texts = [corpora.make(work, name) for name in options.corpora]
        from_python.report(options.python, texts, options.rounds)


if __name__ == "__main__":
    main()
