"""The ways to get an index."""

import os
from ctypes import addressof, byref
from typing import Any, Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ._errors import DataError, UsageError
from ._index import Handle, Index
from ._jobs import SMALL, Job, Progress
from ._library import BuildOptions, Input, Path
from ._library import Text as CText
from ._library import c_choice, c_number, c_string, c_threads, library
from ._symbols import Text, spell_line, whole_numbers


def open(source: Path | bytes | bytearray | memoryview) -> Index:
    """Maps an index file, or takes such a file's bytes. Do not cut the file while it is open."""
    if isinstance(source, (bytes, bytearray, memoryview)):
        data = bytes(source)
        handle = Handle(data)
        into = byref(handle.pointer)
        Job().run(lambda error: library.r2z_open_memory(data, len(data), into, error), 0)
    else:
        handle, path = Handle(), c_string(os.fspath(source))
        size = 0 if os.path.isfile(source) else SMALL  # a pipe may take any time
        Job().run(lambda error: library.r2z_open(path, byref(handle.pointer), error), size)
        handle.path = os.path.realpath(source) if os.path.isfile(source) else None
    return Index(handle)


def restore(source: str | bytes, trailer: bytes, signed: bool) -> Index:
    """For pickle."""
    index = open(source)
    index._signed = signed
    if index._trailer() != trailer:
        raise DataError(f"{source!r}: it is no longer the index that was pickled")
    return index


def common_options(
    forward: bool,
    sections: str,
    splits: int | None,
    threads: int | None,
    collection: bool = False,
    both_strands: bool = False,
    one_strand: bool = False,
) -> BuildOptions:
    return BuildOptions(
        forward=bool(forward),
        collection=bool(collection),
        both_strands=bool(both_strands),
        one_strand=bool(one_strand),
        sections=c_choice("sections", sections, ("all", "paper", "links", "runs")),
        splits=c_number("splits", splits, 4096),
        threads=c_threads(threads),
    )


def run_build(
    inputs: list[Input],
    held: object,
    output: Path | None,
    options: BuildOptions,
    progress: Progress,
    size: int = SMALL,
) -> Handle:
    """`held` is all that the inputs point to, which must last as long as the call's thread."""
    job, handle = Job(progress), Handle()
    given = (Input * len(inputs))(*inputs), len(inputs), c_string(output), byref(options)

    def call(error: Any, held: object = (held, inputs)) -> Any:
        return library.r2z_build(*given, job.address, None, byref(handle.pointer), error)

    job.run(call, size)
    return handle


def build(
    files: Path | Index | Iterable[Path | Index],
    output: Path | None = None,
    *,
    both_strands: bool = False,
    one_strand: bool = False,
    forward: bool = True,
    sections: str = "all",
    format: str | None = None,
    collection: bool = False,
    names: Path | None = None,
    distinct_names: bool = False,
    lengths: Path | None = None,
    primary: int | None = None,
    order: str = "detect",
    splits: int | None = None,
    batch: int | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Index:
    """The index of FASTA, FASTQ or text files, or of one BWT file.

    Indexes of collections, open or as files, may stand among the FASTA and FASTQ files. One index
    alone is built again, with these options.

    It lives in memory, unless `output` names a file to write and map. The options are those of
    r2z-build, whose --from is `format`, but `forward` is the default here. With forward=False the
    index serves the paper's engine, and the parse of a BWT is that of its text reversed.
    """
    if isinstance(files, (bytes, bytearray, memoryview, np.ndarray)):
        raise TypeError("build takes the names of files; for a text, call build_text")
    inputs = [files] if isinstance(files, (str, os.PathLike, Index)) else list(files)
    strands = both_strands, one_strand
    options = common_options(forward, sections, splits, threads, collection, *strands)
    options.format, options.names, options.lengths = map(c_string, (format, names, lengths))
    options.distinct_names, options.force = bool(distinct_names), bool(force)
    options.primary, options.batch = c_number("primary", primary), c_number("batch", batch)
    options.order = c_choice("order", order, ("detect", "first", "byte"))
    held = [it._open() if isinstance(it, Index) else c_string(os.fspath(it)) for it in inputs]
    given = [Input(None, it.pointer) if isinstance(it, Handle) else Input(it) for it in held]
    handle = run_build(given, held, output, options, progress)
    index = Index(handle) if output is None else open(output)
    index._signed = any(it._signed for it in inputs if isinstance(it, Index))
    return index


def build_in_memory(
    named: Iterable[tuple[str | None, Text]], options: BuildOptions, progress: Progress
) -> Index:
    spelled = [(c_string(name), spell_line(text)) for name, text in named]
    signed = any(each.signed for _, each in spelled)
    width = max((each.symbols.itemsize for _, each in spelled), default=1)
    if signed and any(not it.signed and it.symbols.max(initial=0) >= 2**63 for _, it in spelled):
        raise UsageError("the symbols must all fit int64, or all fit uint64")
    arrays = [each.symbols.astype(f"u{width}", copy=False) for _, each in spelled]
    texts = (CText * max(len(arrays), 1))()
    for text, array, (name, _) in zip(texts, arrays, spelled):
        text.symbols, text.length, text.name = array.ctypes.data, len(array), name
    given = Input(strings=addressof(texts), count=len(arrays), width=width)
    size = sum(len(array) + 1 for array in arrays)
    return Index(run_build([given], (texts, arrays), None, options, progress, size), signed)


def build_text(
    text: Text,
    *,
    forward: bool = True,
    sections: str = "all",
    splits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Index:
    """The index, in memory, of one text of any type that `parse` takes. Its name is "0"."""
    options = common_options(forward, sections, splits, threads)
    return build_in_memory([(None, text)], options, progress)


def build_strings(
    strings: Iterable[Text] | Mapping[str, Text],
    *,
    both_strands: bool = False,
    forward: bool = True,
    sections: str = "all",
    splits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Index:
    """The index, in memory, of a collection of such texts. A dict also gives their names.

    The letters keep their case, except that `both_strands` puts them in upper case, as in FASTA.
    """
    if isinstance(strings, (str, bytes, bytearray)):
        raise TypeError("build_strings takes several texts; for one, call build_text")
    options = common_options(forward, sections, splits, threads, True, both_strands)
    if isinstance(strings, Mapping):
        return build_in_memory(strings.items(), options, progress)
    return build_in_memory(((None, text) for text in strings), options, progress)


def build_runs(
    symbols: Text,
    lengths: ArrayLike,
    *,
    collection: bool = False,
    both_strands: bool = False,
    one_strand: bool = False,
    forward: bool = True,
    sections: str = "all",
    splits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Index:
    """The index, in memory, of a run-length BWT, whose run i is lengths[i] times symbols[i].

    The symbols sort by their values. The smallest is the terminator, or with `collection` the end
    marker of each string. With forward=False, the parse is of the BWT's text reversed.
    """
    heads, counts = spell_line(symbols), whole_numbers("lengths", lengths)
    if heads.signed:
        raise UsageError("a BWT's symbols cannot be negative; add a constant to all of them")
    if counts.shape != heads.symbols.shape:
        shapes = f"{len(heads.symbols)} symbols, and lengths of shape {counts.shape}"
        raise UsageError(f"each run needs a symbol and a length, but there are {shapes}")
    runs = np.stack([heads.symbols.astype(np.uint64), counts], axis=1)
    strands = both_strands, one_strand
    options = common_options(forward, sections, splits, threads, collection, *strands)
    given = Input(runs=runs.ctypes.data, count=len(runs))
    return Index(run_build([given], runs, None, options, progress))
