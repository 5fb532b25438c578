"""Selections and shared k-mers beside a plain conversion, and beside a k-mer counter."""

import random
import shutil
from pathlib import Path
from typing import Callable, Iterator

import corpora
from measure import USUAL, Peer, Run, cell, describe, print_columns, ratios, require, run

K = 31


def descendants(count: int, size: int, changes: int) -> Iterator[bytes]:
    """A random genome, then copies of earlier ones with so many substitutions."""
    seeded = random.Random(1)
    genomes = [bytes(seeded.choices(b"ACGT", k=size))]
    while len(genomes) < count:
        child = bytearray(seeded.choice(genomes))
        for _ in range(changes):
            child[seeded.randrange(size)] = seeded.choice(b"ACGT")
        genomes.append(bytes(child))
    return iter(genomes)


COLLECTIONS: dict[str, Callable[[Path], Iterator[bytes]]] = {
    "aureus": corpora.aureus,
    "pangenome": corpora.pangenome,
    "1,000 genomes": lambda work: corpora.pangenome(work, 1000),
    "64 × 1 Mb": lambda work: descendants(64, 1_000_000, 3000),
    "10,000 × 30 kb": lambda work: descendants(10_000, 30_000, 5),
}
PEER_COLLECTIONS = "aureus", "pangenome", "1,000 genomes"


def time_peer(peer: Peer, work: Path, name: str, table: str) -> Run:
    """It takes a file for each genome, and prints the histogram."""
    folder = work / "genomes"
    folder.mkdir(exist_ok=True)
    paths = []
    for number, genome in enumerate(COLLECTIONS[name](work)):
        paths.append(folder / f"{number}.fa")
        paths[-1].write_bytes(b">\n%b\n" % genome)
    (folder / "list").write_text("".join(f"{path}\n" for path in paths))
    counted = run(*peer.words(list=folder / "list"))
    shutil.rmtree(folder)
    ours = [line.split()[1] for line in table.splitlines()[1:]]
    require(counted.output.split() == ours, f"the histogram of {peer.name}")
    return counted


def measure(work: Path, name: str, rounds: int, peer: Peer | None) -> dict[str, str]:
    index, order = work / "sharing.r2z", work / "order"
    records = (b">%d\n%b\n" % record for record in enumerate(COLLECTIONS[name](work)))
    options = "--from=fasta", "--sections=links", "--both-strands"
    fasta = work / "sharing.fa"
    with fasta.open("wb") as file:
        file.writelines(records)
    built = run("r2z-build", *USUAL, *options, "-o", index, fasta)
    fasta.unlink()
    count = describe(index)["strings"]
    order.write_text("".join(f"{it}\n" for it in random.Random(1).sample(range(count), count)))
    questions = ["--count"], ["--count", f"--select={order}"], [f"--sharing={K}", "--by=name"]
    runs = [
        [run("r2z-convert", *USUAL, *it, index) for it in questions] for _ in range(rounds)
    ]
    plain, selected, shared = ([each[i] for each in runs] for i in range(3))
    column = {
        "`--count`": cell(plain),
        "shuffled ÷ that: time, memory": ratios(selected, plain),
        f"`--sharing {K}` ÷ that: time, memory": ratios(shared, plain),
        f"`--sharing {K}`": cell(shared),
        "the build": cell([built]),
    }
    if peer is not None:
        timed = name in PEER_COLLECTIONS
        column[peer.name] = cell([time_peer(peer, work, name, shared[0].output)] if timed else [])
    return column


def report(work: Path, rounds: int, peer: Peer | None) -> None:
    print_columns({name: measure(work, name, rounds, peer) for name in COLLECTIONS})
