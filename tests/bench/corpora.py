"""Makes the benchmark's corpora from Debian's packages, in a folder outside the repository."""

import gzip
import random
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable, Iterator

Maker = Callable[[Path], Iterator[bytes]]


def package(work: Path, name: str) -> Path:
    """Downloads and unpacks a package without installing it."""
    root = work / "packages" / name
    if not root.exists():
        root.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "-qq", "download", name], cwd=root.parent, check=True)
        archive = next(root.parent.glob(f"{name}_*.deb"))
        partial = root.with_name(name + ".partial")
        subprocess.run(["dpkg-deb", "-x", archive, partial], check=True)
        archive.unlink()
        partial.rename(root)
    return root


def bases(fasta: Path) -> bytes:
    lines = gzip.decompress(fasta.read_bytes()).splitlines()
    return b"".join(line for line in lines if not line.startswith(b">")).upper()


def header_packages() -> list[str]:
    found = subprocess.run(
        ["apt-cache", "pkgnames", "linux-headers-"], capture_output=True, text=True, check=True
    ).stdout.split()
    names = [name for name in found if re.fullmatch(r"linux-headers-6\.1\.0-\d+-common", name)]
    if not names:
        sys.exit("no linux-headers-6.1.0-*-common package: this needs Debian 12 and apt-get update")
    return sorted(names, key=lambda name: int(name.split("-")[3]))


def aureus(work: Path) -> Iterator[bytes]:
    ragout = package(work, "ragout-examples").glob("**/S.Aureus/references/*.fasta.gz")
    sibelia = package(work, "sibelia-examples").glob("**/Staphylococcus_aureus/*.fasta.gz")
    return map(bases, sorted(ragout) + sorted(sibelia))


def mixed(work: Path) -> Iterator[bytes]:
    root = package(work, "ragout-examples")
    for species in "E.Coli", "H.Pylori", "V.Cholerae":
        yield from map(bases, sorted(root.glob(f"**/{species}/references/*.fasta.gz")))


def rrna(work: Path) -> Iterator[bytes]:
    root = package(work, "microbiomeutil-data")
    yield next(root.glob("**/rRNA16S.gold.NAST_ALIGNED.fasta")).read_bytes()


def alleles(work: Path) -> Iterator[bytes]:
    """The sequences of Kleborate's typing databases, one a line."""
    for path in sorted(package(work, "kleborate").glob("**/data/*_alleles.fasta")):
        for record in (b"\n" + path.read_bytes()).split(b"\n>")[1:]:
            yield b"".join(record.partition(b"\n")[2].split()) + b"\n"


def kernel(work: Path) -> Iterator[bytes]:
    for name in header_packages():
        for path in sorted(package(work, name).glob("usr/src/**/*.h")):
            if not path.is_symlink():
                yield path.read_bytes()


def pangenome(work: Path, count: int = 100) -> Iterator[bytes]:
    """Genome COL, then crossovers of two earlier genomes with one substitution in 5,000."""
    seeded = random.Random(1)
    founder = bases(next(package(work, "ragout-examples").glob("**/COL.fasta.gz")))
    size = len(founder)
    variants: list[dict[int, int]] = [{}]
    yield founder
    while len(variants) < count:
        left, right = seeded.choice(variants), seeded.choice(variants)
        cut = seeded.randrange(size)
        child = {at: base for at, base in left.items() if at < cut}
        child.update((at, base) for at, base in right.items() if at >= cut)
        for at in seeded.sample(range(size), size // 5000):
            child[at] = seeded.choice([b for b in b"ACGT" if b != child.get(at, founder[at])])
        variants.append(child)
        genome = bytearray(founder)
        for at, base in child.items():
            genome[at] = base
        yield bytes(genome)


def giant(size: int = 330_000_000, contigs: int = 33) -> Iterator[bytes]:
    """Random contigs, each followed by two copies with one substitution in 128."""
    seeded = random.Random(1)
    length = size // contigs
    for _ in range(contigs):
        founder = seeded.randbytes(length).translate(b"ACGT" * 64)
        yield founder
        for _ in range(2):
            copy = bytearray(founder)
            for at in seeded.sample(range(length), length // 128):
                copy[at] = seeded.choice([b for b in b"ACGT" if b != copy[at]])
            yield bytes(copy)


def history(work: Path) -> Iterator[bytes]:
    """723 revisions of the kernel's bpf.h; each drops, moves or rewords a few lines."""
    seeded = random.Random(1)
    source = next(package(work, header_packages()[0]).glob("**/include/uapi/linux/bpf.h"))
    lines = source.read_bytes().splitlines(keepends=True)
    words = b"".join(lines).split()
    for _ in range(723):
        yield b"".join(lines)
        for _ in range(seeded.randint(1, 14)):
            at = seeded.randrange(len(lines))
            edit = seeded.randrange(4)
            if edit == 0:
                del lines[at]
            elif edit == 1:
                lines.insert(at, seeded.choice(lines))
            else:
                parts = lines[at].split(b" ")
                parts[seeded.randrange(len(parts))] = seeded.choice(words)
                lines[at] = b" ".join(parts).rstrip(b"\n") + b"\n"


def fibonacci(work: Path) -> Iterator[bytes]:
    shorter, word = b"a", b"ab"
    while len(word) < 267_000_000:
        shorter, word = word, word + shorter
    yield word


def thue_morse(work: Path) -> Iterator[bytes]:
    word, other = b"a", b"b"
    while len(word) < 2**28:
        word, other = word + other, other + word
    yield word


def period_doubling(work: Path) -> Iterator[bytes]:
    word, other = b"x", b"y"
    while len(word) < 2**28:
        word, other = word + other, word + word
    yield word


WORDS: dict[str, Maker] = {
    "Fibonacci": fibonacci,
    "Thue-Morse": thue_morse,
    "period-doubling": period_doubling,
}
MAKERS: dict[str, Maker] = {
    "mixed": mixed,
    "aureus": aureus,
    "rrna": rrna,
    "alleles": alleles,
    "kernel": kernel,
    "pangenome": pangenome,
    "history": history,
}


def make(work: Path, name: str) -> Path:
    """The corpus as one file, made unless it is there."""
    path = work / name
    if not path.exists():
        work.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        with partial.open("wb") as file:
            file.writelines((MAKERS | WORDS)[name](work))
        partial.rename(path)
    return path


def blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(1 << 22):
            yield block


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: corpora.py FOLDER")
    for corpus in MAKERS:
        print(make(Path(sys.argv[1]), corpus))
