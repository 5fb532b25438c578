"""The BWT files that the benchmark starts from, which the builder makes from the texts."""

from pathlib import Path
from typing import Iterable

import corpora
from measure import USUAL, run


def write_runs(prefix: Path, form: str, text: Iterable[bytes], times: int = 1) -> Path:
    """PREFIX.heads, with PREFIX.len beside it, made unless it is there. No text holds a byte 0."""
    heads, index = prefix.with_suffix(".heads"), prefix.with_suffix(".r2z")
    if not heads.exists():
        options = [f"--from={form}", "--forward", "--sections=links"]
        run("r2z-build", *USUAL, *options, "-o", index, feed=text)
        partial = prefix.with_suffix(".partial")
        run("write_heads", index, str(times), partial, prefix.with_suffix(".len"))
        index.unlink()
        partial.rename(heads)
    return heads


def bwt_of(prefix: Path, text: Iterable[bytes]) -> Path:
    return write_runs(prefix, "text", text)


def heads(work: Path, name: str) -> Path:
    text = corpora.make(work, name)
    return bwt_of(text, corpora.blocks(text))


def repeated(prefix: Path, strings: Iterable[bytes], times: int) -> Path:
    """The BWT of a collection with every run so many times as long.

    That is the BWT of each string so many times over. Build it with --collection --forward.
    """
    records = (part for string in strings for part in (b">\n", string, b"\n"))
    return write_runs(prefix.with_name(f"{prefix.name}-x{times}"), "fasta", records, times)
