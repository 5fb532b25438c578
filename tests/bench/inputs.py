"""The BWT files that the benchmark starts from, which the builder makes from the texts."""

import subprocess
from pathlib import Path
from typing import Iterable

import corpora
from measure import THREADS, run


def write_runs(prefix: Path, form: str, text: Iterable[bytes], times: int = 1) -> Path:
    """PREFIX.heads, with PREFIX.len beside it, made unless it is there. No text holds a byte 0."""
    heads, index = prefix.with_suffix(".heads"), prefix.with_suffix(".r2z")
    if heads.exists():
        return heads
    options = [f"--from={form}", "--forward", "--sections=links"]
    run("r2z-build", "-q", THREADS, *options, "-o", index, feed=text)
    symbols, lengths = bytearray(), bytearray()
    for line in subprocess.check_output(["r2z-dump", "--runs", index]).splitlines():
        symbol, length = map(int, line.split())
        symbols.append(symbol)
        lengths += (length * times).to_bytes(5, "little")
    index.unlink()
    prefix.with_suffix(".len").write_bytes(lengths)
    heads.write_bytes(symbols)
    return heads


def bwt_of(prefix: Path, text: Iterable[bytes]) -> Path:
    return write_runs(prefix, "text", text)


def heads(work: Path, name: str) -> Path:
    text = corpora.make(work, name)
    return bwt_of(text, corpora.blocks(text))


def repeated(work: Path, name: str, times: int) -> Path:
    """The BWT of a corpus's genomes as a collection, with every run so many times as long.

    That is the BWT of each genome so many times over. Build it with --collection --forward.
    """
    records = (b">\n" + genome + b"\n" for genome in corpora.MAKERS[name](work))
    return write_runs(work / f"{name}-x{times}", "fasta", records, times)


def long_collections(work: Path) -> list[Path]:
    """pangenome-x20, aureus-x100 and aureus-x200. The second is short of 2^32 symbols."""
    sizes = [("pangenome", 20), ("aureus", 100), ("aureus", 200)]
    return [repeated(work, name, times) for name, times in sizes]
