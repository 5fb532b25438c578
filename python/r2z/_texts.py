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
from ._phrases import FIELDS, Phrases, are_triples, strands_of
from ._symbols import NESTED, Text, array_of, spell, spell_line, values_of


def parse(
    text: Text,
    *,
    triples: bool = False,
    leftmost: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Phrases:
    """The greedy LZ77 parse, as a record array of position, source, length and symbol.

    A phrase copies `length` symbols from the earlier position `source`, and may overlap it. With
    length 0 it is the new `symbol`. With `triples`, each is a copy, perhaps empty, and then
    `symbol`. With `leftmost`, each source is the first occurrence of its phrase. The text is bytes,
    a str, a list, or an array of integers or bools.
    """
    options: dict[str, Any] = {"threads": threads, "progress": progress}
    with build_text(text, forward=False, sections="links", **options) as index:
        return index.phrases(triples=triples, leftmost=leftmost, **options)


def is_ragged(text: Any) -> bool:
    if getattr(text, "dtype", None) != object and not isinstance(text, (list, tuple)):
        return False
    if hasattr(text, "columns") or getattr(text, "ndim", 1) != 1:
        return False
    epochs = list(text)
    if not epochs or not all(isinstance(it, NESTED) or hasattr(it, "iloc") for it in epochs):
        return False
    return hasattr(text, "dtype") or len(set(map(len, epochs))) > 1


def count_triples(
    symbols: NDArray[Any], lengths: NDArray[Any], threads: int | None, progress: Progress
) -> NDArray[np.int64]:
    """The triples and the distinct symbols of texts that lie one after another."""
    counts, texts = np.zeros((len(lengths), 2), np.int64), np.zeros((len(lengths), 3), np.uintp)
    texts[:, 0] = symbols.ctypes.data + (lengths.cumsum() - lengths) * symbols.itemsize
    texts[:, 1] = lengths
    job, members = Job(progress), c_threads(threads)

    def call(error: Any) -> Any:
        given = texts.ctypes.data, len(texts), symbols.itemsize, members
        return library.r2z_complexity(*given, job.address, counts.ctypes.data, error)

    job.run(call, symbols.size + 32 * len(lengths))  # even an empty text costs something
    return counts


def complexity(
    text: Text,
    normalize: bool = False,
    *,
    axis: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """The Lempel-Ziv complexity of 1976: the number c of triples.

    With `normalize` it is c / (n / log_b n), for n symbols of which b are distinct, or b = 2 if
    they are fewer. That is 0 for n below 2. An array of more dimensions needs an `axis`. It has a
    text along that for each of its other indices, and gives an array. So does a list of epochs of
    unequal lengths. Otherwise the result is an int or a float. The symbols may also be labels, such
    as strings or the bins of `pandas.cut`.
    """
    if is_ragged(text) and axis in (None, -1, 1):
        epochs = [spell_line(array_of(each, True)).symbols for each in list(text)]  # type: ignore
        shape, lengths = [len(epochs)], np.array([len(each) for each in epochs])
        symbols = np.concatenate(epochs)
    else:
        array = array_of(text, True)
        if axis is None and array.ndim > 1:
            raise UsageError(
                f"an array of shape {array.shape} may hold its texts along any axis; call "
                "complexity(x, axis=0) for its columns, or complexity(x, axis=-1) for its rows"
            )
        array = np.moveaxis(array, -1 if axis is None else axis, -1)
        shape = list(array.shape[:-1])
        lengths = np.full(int(np.prod(shape)), array.shape[-1])
        symbols = spell(array).symbols
    counts = count_triples(symbols, lengths, threads, progress)
    result: Any = counts[:, 0]
    if normalize:
        n, letters = np.maximum(lengths, 2), np.maximum(counts[:, 1], 2)
        result = np.where(lengths < 2, 0, result / (n / (np.log(n) / np.log(letters))))
    return result.reshape(shape).copy() if shape else result.item()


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
    phrases = np.zeros((len(parse), 5), np.uint64)
    for column, name in enumerate(FIELDS):
        phrases[:, column] = parse[name].astype(np.uint64)
    if (strands := strands_of(parse)) is not None:
        phrases.view(np.bool_)[:, 32] = strands
        options.collection = True

    def call(error: Any) -> Any:
        given = phrases.ctypes.data, len(phrases)
        return library.r2z_decode_phrases(*given, byref(options), job.address, text, error)

    job.run(call, sum(map(int, phrases[-1, :3:2])) if len(phrases) else 0)
    return values_of(text.array(), len(parse) > 0 and parse["symbol"].min() < 0)
