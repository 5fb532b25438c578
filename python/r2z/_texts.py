"""The calls that need no index of the caller's."""

import os
import pathlib
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._building import build_text
from ._errors import UsageError
from ._jobs import Job, Progress, Symbols
from ._library import DecodeOptions, Path, c_string, c_threads, library
from ._phrases import FIELDS, Phrases, are_triples
from ._symbols import Text, array_of, spell, values_of


def parse(
    text: Text, *, triples: bool = False, threads: int | None = None, progress: Progress = None
) -> Phrases:
    """The greedy LZ77 parse, as a record array of position, source, length and symbol.

    A phrase copies `length` symbols from the earlier position `source`, and may overlap it. With
    length 0 it is the new `symbol`. With `triples`, each is a copy, perhaps empty, and then
    `symbol`. The text is bytes, a str, a list, or an array of integers or bools.
    """
    with build_text(text, sections="links", threads=threads, progress=progress) as index:
        return index.phrases(triples=triples, threads=threads, progress=progress)


def complexity(
    text: Text,
    normalize: bool = False,
    *,
    axis: int = -1,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """The Lempel-Ziv complexity of 1976: the number c of triples.

    With `normalize` it is c / (n / log_b n), for n symbols of which b are distinct, or b = 2 if
    they are fewer. That is 0 for n below 2. An array of more dimensions has a text along `axis` for
    each of its other indices, and gives an array; otherwise the result is an int or a float.
    """
    array = array_of(text)
    if array.ndim > 1 or axis != -1:
        array = np.moveaxis(array, axis, -1)
    *shape, n = array.shape
    counts = np.zeros((*shape, 2), np.int64)
    rows = spell(array).symbols.reshape(counts.size // 2, n)
    texts = np.zeros((len(rows), 3), np.uintp)  # as r2z_text
    texts[:, 0], texts[:, 1] = rows.ctypes.data + np.arange(len(rows)) * n * rows.itemsize, n
    job, members = Job(progress), c_threads(threads)

    def call(error: Any) -> Any:
        given = texts.ctypes.data, len(texts), rows.itemsize, members
        return library.r2z_complexity(*given, job.address, counts.ctypes.data, error)

    job.run(call, rows.size + 32 * len(rows))  # even an empty row costs something
    result: Any = counts[..., 0]
    if normalize and n < 2:
        result = np.zeros(shape)
    elif normalize:
        result = result / (n / (np.log(n) / np.log(np.maximum(counts[..., 1], 2))))
    return result.copy() if shape else result.item()


def decode(
    parse: NDArray[Any] | bytes | Path,
    *,
    format: str | None = None,
    triples: bool = False,
    reverse: bool = False,
    collection: bool = False,
    progress: Progress = None,
) -> NDArray[Any]:
    """The text of a parse, as an array of the narrowest type; `tobytes()` makes bytes of uint8.

    The parse is an array of phrases, a parse file, or such a file's bytes. The options are those of
    r2z-decode. Arrays from this package, like lz77 and tsv files, show whether they hold triples.
    """
    job, text = Job(progress), Symbols()
    options = DecodeOptions(c_string(format), 0, bool(reverse), bool(triples), bool(collection))
    if isinstance(parse, (str, os.PathLike)):
        parse = pathlib.Path(parse).read_bytes()
    if isinstance(parse, (bytes, bytearray, memoryview)):
        data = bytes(parse)
        job.run(
            lambda error: library.r2z_decode_memory(
                data, len(data), byref(options), job.address, text, error
            )
        )
        return text.array()
    names = getattr(getattr(parse, "dtype", None), "names", None) or ()
    if any(name not in names or parse.dtype[name].kind not in "iu" for name in FIELDS):
        raise TypeError(f"expected a file, or an array with the integer fields {', '.join(FIELDS)}")
    if parse.ndim != 1:
        raise UsageError(f"a parse has one dimension, and this has {parse.ndim}")
    options.triples = bool(triples) or are_triples(parse)
    phrases = np.stack([parse[name].astype(np.uint64) for name in FIELDS], axis=1)
    strands = parse["reverse"].astype(bool) if "reverse" in names else None

    def call(error: Any) -> Any:
        flags = None if strands is None else strands.ctypes.data
        given = phrases.ctypes.data, flags, len(phrases)
        return library.r2z_decode_phrases(*given, byref(options), job.address, text, error)

    job.run(call, sum(map(int, phrases[-1, ::2])) if len(phrases) else 0)
    return values_of(text.array(), len(parse) > 0 and parse["symbol"].min() < 0)
