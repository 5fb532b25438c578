"""The BWTs that the benchmark starts from, and the check of a parse against its corpus."""

import array
import filecmp
import subprocess
from pathlib import Path
from typing import Iterable

import corpora
from measure import require, run


def write_bwt(prefix: Path, text: Iterable[bytes]) -> None:
    with subprocess.Popen(["make-bwt", f"{prefix}.partial"], stdin=subprocess.PIPE) as maker:
        assert maker.stdin is not None
        maker.stdin.writelines(text)
    require(maker.returncode == 0, "make-bwt failed")
    for suffix in ("len", "heads"):
        Path(f"{prefix}.partial.{suffix}").rename(f"{prefix}.{suffix}")


def heads(work: Path, name: str) -> Path:
    """The .heads file of a corpus's BWT, made unless it is there."""
    text = corpora.make(work, name)
    if not text.with_suffix(".heads").exists():
        write_bwt(text, [text.read_bytes()])
    return text.with_suffix(".heads")


def reference_lengths(text: Path, direction: str) -> "array.array[int]":
    path = text.with_suffix(f".{direction}")
    if not path.exists():
        run("baseline", direction, text, path)
    return array.array("I", path.read_bytes())


def check_parse(parse: Path, text: Path, direction: str) -> None:
    """A u64 parse has the suffix-array parser's lengths, and decodes to the text."""
    lengths = array.array("Q", parse.read_bytes())[1::2]
    require(list(lengths) == list(reference_lengths(text, direction)), f"lengths of {text.name}")
    decoded = parse.with_suffix(".decoded")
    run(
        "r2z-decode",
        "--format=u64",
        *["--reverse"] * (direction == "reversed"),
        "-o",
        decoded,
        parse,
    )
    require(filecmp.cmp(decoded, text, shallow=False), f"text of {text.name}")
    decoded.unlink()
    parse.unlink()
