"""From a text to its parse: r2z, the suffix-array parser and any peers."""

import filecmp
import gzip
import shutil
from collections import defaultdict
from pathlib import Path
from typing import Iterable, Sequence

import answers
import corpora
from measure import USUAL, Command, Peer, Run, cell, describe, figure, in_turns, median
from measure import print_columns, ratios, require, run, serial_share, timed

OURS, SUFFIXES = "r2z, from a pipe", "suffix-array parser"
LINKS = "r2z, `links`"
LONGEST_TO_REPEAT = 10  # in seconds, of the suffix-array parser


def parse_piped(parse: Path, text: Path | None, feed: Iterable[bytes] = ()) -> Run:
    """Of a file, or else of what is fed."""
    script = (
        'cat "$0" | r2z-build -qf --from=text -o "$1" && r2z-convert -qf --format=u64 -o "$2" "$1"'
    )
    return run("sh", "-c", script, text or "-", parse.with_suffix(".r2z"), parse, feed=feed)


def parse_links(parse: Path, text: Path, release: Path | None) -> Run:
    tools, usual = f"{release}/" if release else "", " ".join(USUAL)
    script = (
        f'{tools}r2z-build {usual} --from=text --sections=links -o "$1" "$0" && '
        f'{tools}r2z-convert {usual} --format=u64 -o "$2" "$1"'
    )
    return run("sh", "-c", script, text, parse.with_suffix(".r2z"), parse)


def against(ours: list[Run], released: list[Run]) -> dict[str, str]:
    return {"÷ the release: time, memory": ratios(ours, released)} if released else {}


def measure(
    text: Path, rounds: int, peers: Sequence[Peer], limit: float, release: Path | None
) -> dict[str, str]:
    """A column of the table."""
    parse, other = text.with_name("parse.u64"), text.with_name("other.u64")
    runs: dict[str, list[Run]] = defaultdict(list)
    excess: dict[str, int] = {}
    runs[LINKS], runs["release"] = in_turns(
        lambda tools: parse_links(other if tools else parse, text, tools), rounds, release
    )
    require(not release or filecmp.cmp(parse, other, shallow=False), "the release's bytes")
    for number in range(rounds):
        runs[OURS].append(parse_piped(parse, text))
        z = len(answers.lengths(parse))
        if number == 0 or runs[SUFFIXES][0].seconds < LONGEST_TO_REPEAT:
            runs[SUFFIXES].append(answers.run_suffix_parser(text, "forward"))
        for peer in peers:
            if number > 0 and not (runs[peer.name] and median(runs[peer.name]) < LONGEST_TO_REPEAT):
                continue
            other.unlink(missing_ok=True)
            if finished := timed(peer.words(text=text, output=other), limit):
                runs[peer.name].append(finished)
                # A parser that cuts the text for its threads may add a phrase at each cut.
                excess[peer.name] = int(finished.output) - z
                require(excess[peer.name] >= 0, f"{peer.name} has fewer phrases")
    answers.check_corpus(parse, text, "forward")
    info = describe(parse.with_suffix(".r2z"))
    column = {"n/r": figure(info["n"] / info["r"]), "z": f"{z:,}", OURS: cell(runs[OURS])}
    column |= {LINKS: cell(runs[LINKS])} | against(runs[LINKS], runs["release"])
    others = SUFFIXES, *(peer.name for peer in peers)
    for name in others:
        column[name] = cell(runs[name]) if runs[name] else f"over {limit:g} s"
        column[name] += f", z + {excess[name]:,}" if excess.get(name) else ""
    for name in others:
        ratio = figure((median(runs[name]) if runs[name] else limit) / median(runs[LINKS]))
        column[f"{name} ÷ `links`"] = ratio if runs[name] else f"over {ratio}"
    return column


STAGES = {
    "reading": "reading and cutting",
    "checking the BWT": "the table and the induction",
    "finding the short LCPs": "short LCPs and gates",
    "finding the gates": "short LCPs and gates",
    "walking the tunnels": "tunnels and samples",
    "sampling the runs": "tunnels and samples",
    "indexing": "times and long LCPs",
    "finding the times": "times and long LCPs",
    "finding the long LCPs": "times and long LCPs",
    "sorting the links": "the links",
}


def stages(arguments: Command, rounds: int) -> dict[str, str]:
    """Each stage's time in its quickest round, and its serial share then."""
    sums: dict[str, list[Run]] = defaultdict(lambda: [Run(0, 0, "", 0) for _ in range(rounds)])
    for number in range(rounds):
        for line in run("stages", *arguments).output.splitlines():
            name, wall, work = line.split("\t")
            total = sums[STAGES.get(name, name)][number]
            total.seconds += float(wall)
            total.work += float(work)
    best = {title: min(runs, key=lambda it: it.seconds) for title, runs in sums.items()}
    return {title: f"{figure(it.seconds)} s, {serial_share([it])}" for title, it in best.items()}


def build_only(name: str, inputs: list[Path], rounds: int, release: Path | None) -> dict[str, str]:
    options = ["--from=text"] * (name in corpora.WORDS) + ["--sections=links", "-o", "/dev/null"]
    ours, released = in_turns(
        lambda tools: run(tools / "r2z-build" if tools else "r2z-build", *USUAL, *options, *inputs),
        rounds,
        release,
    )
    return {"`links` build": cell(ours)} | against(ours, released)


def report_builds(work: Path, rounds: int, release: Path | None) -> None:
    inputs = {name: [corpora.make(work, name)] for name in corpora.WORDS}
    folder = work / "packed"
    folder.mkdir(exist_ok=True)
    paths = inputs.setdefault("pangenome, as 100 gzip files", [])
    for number, genome in enumerate(corpora.pangenome(work)):
        paths.append(folder / f"{number}.fa.gz")
        paths[-1].write_bytes(gzip.compress(b">%d\n%b\n" % (number, genome), 4))
    print_columns({name: build_only(name, it, rounds, release) for name, it in inputs.items()})
    shutil.rmtree(folder)
