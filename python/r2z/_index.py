"""An open index, and the questions that it answers."""

import ctypes
import operator
import os
from ctypes import byref, c_uint64
from typing import Any, Iterable, Iterator, Mapping, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import UsageError, warn
from ._jobs import Call, Job, Progress, Symbols
from ._library import (
    ConvertOptions,
    ExtractOptions,
    GrowthOptions,
    Info,
    Path,
    SelectOptions,
    SharingOptions,
    c_choice,
    c_number,
    c_string,
    c_strings,
    c_threads,
    convert_options,
    library,
)
from ._phrases import Phrases, record_type, take_phrases
from ._symbols import values_of, whole_numbers

Columns = dict[str, NDArray[Any]]

Entries = Iterable[Path | int] | None
GROUPINGS = (None, "string", "name", "file", "sample", "haplotype")
BY_TABLE = len(GROUPINGS)
Groups = Mapping[Any, Any]


class Measures(NamedTuple):
    """The substring complexity, the least k that attains it, and the longest repeat."""

    delta: float
    delta_k: int
    longest_repeat: int


class Distances(NamedTuple):
    """The genomes, and the condensed matrix of their distances."""

    labels: NDArray[Any]
    condensed: NDArray[np.float64]


class Handle:
    """An r2z_index. Each call holds it, so it is closed only once the last of them is over."""

    def __init__(self, base: "bytes | Handle | None" = None) -> None:
        self.pointer = ctypes.c_void_p()
        self.path: str | None = None  # of the file that it maps
        self.chosen: tuple[Any, ...] = ()  # the arguments of `select`, if it is a selection
        self.base = base  # the bytes that it was opened from, or the index that it selects from
        self.close = library.r2z_close

    @property
    def _as_parameter_(self) -> ctypes.c_void_p:
        return self.pointer

    def __del__(self) -> None:
        self.close(self.pointer)


def labels(texts: list[str]) -> NDArray[Any]:
    return np.array(texts, dtype=object)


def label_of(value: Any) -> str:
    """It is empty for a missing value: None, NaN or pandas' NA."""
    is_missing = value is None or str(value == value) != "True"
    return "" if is_missing else str(value)


class Index:
    """The index of a text or a collection, from `open` or from one of the calls that build.

    It is a context manager, and any threads may use it at once. What it returns outlives it. A
    table is a dict of columns, which `pandas.DataFrame` takes as it is.

    Attributes:
        n: the BWT's length, with its end markers
        r: the BWT's runs; None with the direction "as given", where that is not the text's BWT
        r_reversed: in that case its runs, which are those of the reversed text; otherwise None
        sigma: its distinct symbols, with the end marker
        length: the symbols that the parse covers; with both strands, half of n
        direction: "as given", "forward" or "reversed"
        collection: whether it is of many strings
        marker: the symbol that ends each of them, or None
        both_strands: whether a phrase may copy a reverse complement
        has_links: whether `new`, `sharing`, `measures`, `matches` and their like can be asked
        nbytes: the size of its file
    """

    def __init__(self, handle: Handle, signed: bool = False) -> None:
        self._handle: Handle | None = handle
        self._signed = signed
        info = Info.from_address(library.r2z_index_info(handle.pointer))
        self.n: int = info.n
        self._size = max(info.n, info.links)  # a selection's work follows the whole index
        self.sigma: int = info.sigma
        self.length: int = info.length
        self.direction: str = ("reversed", "forward", "as given")[info.direction]
        self.r: int | None = None if self.direction == "as given" else info.r
        self.r_reversed: int | None = info.r if self.r is None else None
        self._strings: int = info.strings
        self.collection: bool = info.collection
        self.marker: int | None = info.marker if info.collection else None
        self.both_strands = bool(info.both_strands)
        self.has_links = bool(info.links)
        self.nbytes: int = info.file_bytes

    def __repr__(self) -> str:
        runs = f"r={self.r}" if self.r is not None else f"r_reversed={self.r_reversed}"
        figures = "closed" if self.closed else f"n={self.n} {runs}"
        return f"<r2z.Index {figures}{' of both strands' * self.both_strands}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """By its file's path if it has one, and else by its bytes."""
        from ._building import restore

        handle = self._open()
        if isinstance(handle.base, Handle):
            return Index.select, (Index(handle.base, self._signed), *handle.chosen)
        return restore, (handle.path or self.to_bytes(), self._trailer(), self._signed)

    def _trailer(self) -> bytes:
        """It has a checksum of the whole file."""
        handle = self._open()
        return ctypes.string_at(library.r2z_index_bytes(handle.pointer) + self.nbytes - 32, 32)

    def __enter__(self) -> "Index":
        self._open()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the index, once any call that is under way is over. Later calls raise."""
        self._handle = None

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._handle is None

    def _open(self) -> Handle:
        if (handle := self._handle) is None:
            raise UsageError("the index is closed")
        return handle

    def _bind(self, function: Any, *arguments: Any) -> Call:
        """The call keeps the handle and the arguments, so those must own what they point to."""
        handle = self._open()
        return lambda error: function(handle, *arguments, error)

    def _run(self, job: Job, function: Any, *arguments: Any) -> None:
        job.run(self._bind(function, *arguments), self._size)

    def strings(self) -> Columns:
        """A table of the strings: name, file, start in the parse, and length without the marker."""
        job = Job()
        self._run(job, library.r2z_index_strings, library.job_take_string, job.address)
        both = job.texts()
        names = {"name": labels(both[::2]), "file": labels(both[1::2])}
        return names | job.columns("start", "length")

    def _entries(self, entries: Iterable[Path | int]) -> list[Path]:
        if isinstance(entries, (str, bytes, os.PathLike)):
            raise TypeError("a selection takes a list of entries")
        entries = list(entries)
        if flags := sum(isinstance(it, (bool, np.bool_)) for it in entries):
            if not flags == len(entries) == self._strings:
                raise UsageError(f"a mask needs a bool for each of the {self._strings} strings")
            entries = [number for number, is_taken in enumerate(entries) if is_taken]
        # No name is likely to have so many leading zeros.
        return [
            it if isinstance(it, (str, os.PathLike)) else f"{operator.index(it):020d}"
            for it in entries
        ]

    def select(
        self, entries: Entries = None, exclude: Entries = None, groups: Groups | None = None
    ) -> "Index":
        """An index of just these strings, in this order, less `exclude`. It takes no build.

        An entry is a string's name or number, an input file or its base name, a sample or a
        haplotype. An int is always a number, and bools are a mask with one for each string. The
        result's `r` and `sigma` are still the whole index's, and it has no file and no `measures`.
        `groups` maps entries to labels, which become entries of the result. The arguments `select`
        and `by` of the other methods make a selection for that call.
        """
        chosen = [] if entries is None else self._entries(entries)
        excluded = [] if exclude is None else self._entries(exclude)
        rows = [] if groups is None else list(groups.items())
        if (entries is not None and not chosen) or (groups is not None and not rows):
            raise UsageError("the selection is empty")
        if not chosen and not excluded and not rows:
            chosen = self._entries(range(self._strings))
        keys = self._entries(key for key, _ in rows)
        names = [label_of(label) for _, label in rows]
        table = [text for row in zip(keys, names) for text in row]
        options = SelectOptions(c_strings(excluded), len(excluded), c_strings(table), len(table))
        job, handle = Job(), Handle(self._open())
        handle.chosen = chosen or None, excluded, dict(zip(keys, names)) or None
        given = c_strings(chosen), len(chosen), byref(options)
        self._run(job, library.r2z_select, *given, job.address, byref(handle.pointer))
        return Index(handle, self._signed)

    def _of(self, select: Entries) -> "Index":
        return self if select is None else self.select(select)

    def _grouped(self, select: Entries, by: str | Groups | None) -> tuple["Index", int]:
        if by is None or isinstance(by, str):
            return self._of(select), c_choice("by", by, GROUPINGS)
        return self.select(select, groups=by), BY_TABLE

    def _converter(self, job: Job, options: ConvertOptions) -> Call:
        take = library.job_take_stranded if self.both_strands else library.job_take_phrase
        return self._bind(library.r2z_convert, byref(options), take, job.address, job.address)

    def phrases(
        self,
        *,
        select: Entries = None,
        triples: bool = False,
        leftmost: bool = False,
        engine: str | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Phrases:
        """The whole parse, as from `r2z.parse`.

        With both strands there is also the field `reverse`: whether the copy is the reverse
        complement of its source. With `leftmost`, each source is its first occurrence.
        The engine is "induction", "move" or "paper".
        """
        job, options = Job(progress), convert_options(triples, engine, threads, leftmost=leftmost)
        job.run(self._of(select)._converter(job, options), self._size)
        return take_phrases(job, bool(triples), self.both_strands, self._signed)

    def batches(
        self,
        size: int = 1 << 20,
        *,
        select: Entries = None,
        triples: bool = False,
        leftmost: bool = False,
        engine: str | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Iterator[Phrases]:
        """The same in arrays of `size` phrases, and a last that may have fewer.

        The conversion waits for each to be taken. Damage may show only at the end.
        """
        kind = bool(triples), self.both_strands
        job = Job(progress, c_number("size", size, 1 << 40) * record_type(*kind).itemsize)
        options = convert_options(triples, engine, threads, leftmost=leftmost)
        call = self._of(select)._converter(job, options)

        def generate() -> Iterator[Phrases]:
            for _ in job.pauses(call):
                self._open()
                yield take_phrases(job, *kind, self._signed)
            self._open()
            if len(rest := take_phrases(job, *kind, self._signed)) > 0:
                yield rest

        return generate()

    def count(
        self,
        *,
        select: Entries = None,
        triples: bool = False,
        threads: int | None = None,
        progress: Progress = None,
    ) -> int:
        """z, the number of phrases."""
        job, count = Job(progress), c_uint64()
        options, take = byref(convert_options(triples, None, threads)), library.job_count_phrase
        index = self._of(select)
        index._run(job, library.r2z_convert, options, take, byref(count), job.address)
        return count.value

    def write(
        self,
        output: Path,
        format: str | None = None,
        *,
        select: Entries = None,
        triples: bool = False,
        leftmost: bool = False,
        force: bool = False,
        engine: str | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> int:
        """Writes the parse in a format of r2z-convert, and returns z. See `save` for `force`."""
        job, count = Job(progress), c_uint64()
        options = byref(convert_options(triples, engine, threads, leftmost=leftmost, force=force))
        index, where = self._of(select), (c_string(format), c_string(output))
        job.run(index._bind(library.r2z_convert_file, options, *where, job.address, byref(count)))
        return count.value

    def growth(
        self,
        by: str | Groups = "name",
        new: int | None = None,
        *,
        select: Entries = None,
        acgt: bool = False,
        one_strand: bool = False,
        triples: bool = False,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Columns:
        """A table of what each "string", "name", "file", "sample" or "haplotype" adds.

        `by` may also map entries, as for `select`, to the labels of their groups.
        Its columns are that label, length, phrases and total. With `new`, they go on with new and
        new_total: the symbols that lie in no stretch of that length which also occurs earlier.
        See the method `new` for DNA.
        """
        if new is None and (acgt or one_strand):
            raise UsageError("`acgt` and `one_strand` are for `new`")
        convert = convert_options(triples, None, threads, acgt=acgt, one_strand=one_strand)
        job, (index, grouping) = Job(progress), self._grouped(select, by)
        options, take = (
            GrowthOptions(convert, grouping, c_number("new", new)),
            library.job_take_growth,
        )
        index._run(job, library.r2z_growth, byref(options), take, job.address, job.address)
        names, title = job.texts(), by if isinstance(by, str) else "group"
        table = {title: np.arange(len(names)) if title == "string" else labels(names)}
        table |= job.columns("length", "phrases", "total", "new", "new_total")
        return table if new is not None else dict(list(table.items())[:-2])

    def _stretches(self, job: Job, *counts: str) -> Columns:
        table = job.columns("name", "start", "end", "genomes", "missing", "outside")
        table["name"] = self.strings()["name"][table["name"]]
        return {name: table[name] for name in ("name", "start", "end", *counts)}

    def new(
        self,
        k: int,
        *,
        select: Entries = None,
        acgt: bool = False,
        one_strand: bool = False,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Columns:
        """A table of the maximal stretches of new symbols, as in BED: name, start and end.

        In DNA, and with `acgt` in any text, only k-mers of A, C, G and T count. A collection of DNA
        needs both strands, unless `one_strand` says that one is meant.
        """
        convert = convert_options(False, None, threads, acgt=acgt, one_strand=one_strand)
        job, options = Job(progress), byref(convert)
        index, take = self._of(select), (library.job_take_stretch, job.address)
        index._run(job, library.r2z_new_stretches, c_number("k", k), options, *take, job.address)
        return index._stretches(job)

    def sharing(
        self,
        k: int,
        by: str | Groups | None = None,
        *,
        along: Path | None = None,
        select: Entries = None,
        acgt: bool = False,
        one_strand: bool = False,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Columns:
        """A table of the k-mers that the genomes share, with a row for each number m of `genomes`.

        `kmers` are in exactly m of them. `pan` and `core` are the means, over all choices of m, of
        those in any and in all. A genome is a group as for `growth`. By default that is a haplotype
        if the names are PanSN's, or else a file if there are several; otherwise give `by`. See
        `new` for DNA.

        With `along`, the label of a genome, the table is its bedGraph instead: name, start, end,
        and the genomes that hold the k-mers which start there.
        """
        job = Job(progress)
        index, options = self._genomes(by, select, acgt, one_strand, threads)
        k, contexts = c_number("k", k), (job.address, job.address)
        if along is not None:
            asked = k, c_string(along), options, library.job_take_stretch
            index._run(job, library.r2z_sharing_along, *asked, *contexts)
            return index._stretches(job, "genomes")
        index._run(job, library.r2z_sharing, k, options, library.job_take_sharing, *contexts)
        table = job.columns("genomes", "kmers", "pan", "core")
        return table | {name: table[name].view(np.float64) for name in ("pan", "core")}

    def _genomes(
        self,
        by: str | Groups | None,
        select: Entries = None,
        acgt: bool = False,
        one_strand: bool = False,
        threads: int | None = None,
    ) -> tuple["Index", Any]:
        convert = convert_options(False, None, threads, acgt=acgt, one_strand=one_strand)
        index, grouping = self._grouped(select, by)
        return index, byref(SharingOptions(convert, grouping))

    def _each_genome(
        self, take: Any, k: int, by: str | Groups | None, progress: Progress = None, **others: Any
    ) -> Job:
        job, (index, options) = Job(progress), self._genomes(by, **others)
        asked = c_number("k", k), take is not library.job_take_genome, options, take
        index._run(job, library.r2z_sharing_genomes, *asked, job.address, job.address)
        return job

    def each(self, k: int, by: str | Groups | None = None, **options: Any) -> Columns:
        """A table of each `genome`: its distinct `kmers`, and those that are `private` to it.

        This and the next three take the options of `sharing`, but for `along`.
        """
        job = self._each_genome(library.job_take_genome, k, by, **options)
        return {"genome": labels(job.texts())} | job.columns("kmers", "private")

    def pairs(self, k: int, by: str | Groups | None = None, **options: Any) -> Columns:
        """A table of all pairs of genomes: first, second, shared k-mers, jaccard and distance.

        The rows are in the order (1,2), (1,3), …, (2,3), …, and the distance is Mash's.
        """
        job = self._each_genome(library.job_take_pairs, k, by, **options)
        names, table = labels(job.texts()), job.columns("shared", "jaccard", "distance")
        first, second = np.triu_indices(len(names), 1)
        table |= {name: table[name].view(np.float64) for name in ("jaccard", "distance")}
        return {"first": names[first], "second": names[second]} | table

    def distances(self, k: int, by: str | Groups | None = None, **options: Any) -> Distances:
        """The genomes' labels, and just the pairs' distances, which SciPy's `linkage` takes."""
        job = self._each_genome(library.job_take_distances, k, by, **options)
        return Distances(labels(job.texts()), job.columns("all")["all"].view(np.float64))

    def markers(
        self,
        k: int,
        genomes: Iterable[Path | int],
        allow: int = 0,
        by: str | Groups | None = None,
        *,
        progress: Progress = None,
        **options: Any,
    ) -> Columns:
        """A table of what marks these genomes, along the first: name, start, end, missing, outside.

        `missing` counts those of them that lack a stretch's k-mers, and `outside` the others that
        hold them. The sum of the two is at most `allow`.
        """
        job, (index, asked) = Job(progress), self._genomes(by, **options)
        listed = index.select(genomes)
        given = c_number("k", k), listed._open(), c_number("allow", allow or None), asked
        contexts = library.job_take_stretch, job.address, job.address
        index._run(job, library.r2z_sharing_markers, *given, *contexts)
        return index._stretches(job, "missing", "outside")

    def measures(self, *, progress: Progress = None) -> Measures:
        """The substring complexity δ, which is the largest d_k / k, with that k and more."""
        job, figures = Job(progress), (c_uint64 * 3)()
        self._run(job, library.r2z_measure, None, figures, None, None, 0, job.address)
        k, distinct, longest_repeat = figures
        return Measures(distinct / k if k > 0 else 0.0, k, longest_repeat)

    def delta(self) -> float:
        """The substring complexity δ."""
        return self.measures().delta

    @overload
    def distinct(self, k: int, *, acgt: bool = False, progress: Progress = None) -> int:
        ...

    @overload
    def distinct(
        self, k: Iterable[int], *, acgt: bool = False, progress: Progress = None
    ) -> NDArray[np.int64]:
        ...

    def distinct(
        self, k: int | Iterable[int], *, acgt: bool = False, progress: Progress = None
    ) -> Any:
        """The number of distinct substrings of length k; for several k, an array.

        In DNA, and with `acgt` in any text, only those of A, C, G and T count.
        """
        lengths = [c_number("k", each) for each in (k if isinstance(k, Iterable) else [k])]
        job, vector = Job(progress), c_uint64 * len(lengths)
        options, found = byref(convert_options(False, None, None, acgt=acgt)), vector()
        asked = None, vector(*lengths), found, len(lengths)
        self._run(job, library.r2z_measure, options, *asked, job.address)
        return np.array(list(found), np.int64) if isinstance(k, Iterable) else found[0]

    def runs(self, *, progress: Progress = None) -> Columns:
        """A table of the BWT's maximal runs: symbol, length, and rank in the symbols' order.

        A terminator's symbol is 0. Unless the index is forward, this is the BWT of the reverse of
        the text that is parsed.
        """
        job = Job(progress)
        self._run(job, library.r2z_runs, library.job_take_run, job.address, job.address)
        if self.direction == "as given":
            warn("these are the runs of the reversed text; r2z.build(index) has the text's own")
        table = job.columns("symbol", "length", "rank")
        return table | {"symbol": values_of(table["symbol"].view(np.uint64), self._signed)}

    def links(self, *, progress: Progress = None) -> Columns:
        """φ and the PLCP array of a forward index, as a table of position, length, phi and plcp.

        For each i below `length`, the suffix at position + i sorts just after the one at phi + i,
        and shares plcp - i symbols with it. The rows are in order, and cover all n positions. With
        both strands, each string's reverse complement follows it and has positions too.
        """
        job = Job(progress)
        self._run(job, library.r2z_links, library.job_take_link, job.address, job.address)
        return job.columns("position", "length", "phi", "plcp")

    def matches(self, *, threads: int | None = None, progress: Progress = None) -> Columns:
        """The LPF array, as a table of position, source and length, in order.

        A match is a stretch that also starts earlier, at `source`, and lies in no longer such
        stretch. The longest previous factor at a position is the rest of the last match that starts
        by it. Positions are as in `links`, and the index may have any direction.
        """
        job, options = Job(progress), byref(convert_options(False, None, threads))
        take = library.job_take_match, job.address
        self._run(job, library.r2z_matches, options, *take, job.address)
        return job.columns("position", "source", "length")

    def _look_up(self, job: Job, function: Any, positions: ArrayLike, *options: Any) -> Any:
        asked = whole_numbers("positions", positions)
        found = np.zeros(asked.shape, np.int64)
        call = self._bind(function, *options, asked.ctypes, found.ctypes, asked.size, job.address)
        job.run(call, max(self._size, asked.size))
        return found if found.ndim > 0 else int(found)

    def plcp(self, positions: ArrayLike, *, progress: Progress = None) -> Any:
        """The PLCP of a forward index at a position, or at an array of them.

        A call goes through all the links, so ask for all the positions at once.
        """
        return self._look_up(Job(progress), library.r2z_plcp, positions)

    def lpf(
        self, positions: ArrayLike, *, threads: int | None = None, progress: Progress = None
    ) -> Any:
        """The same for the length of the longest previous factor, in an index of any direction."""
        options = byref(convert_options(False, None, threads))
        return self._look_up(Job(progress), library.r2z_lpf, positions, options)

    def lex_count(self, *, progress: Progress = None) -> int:
        """v, the number of phrases in the lex-parse. It needs a forward index."""
        job, count = Job(progress), c_uint64()
        self._run(job, library.r2z_lex_count, byref(count), job.address)
        return count.value

    def extract(
        self,
        regions: str | Iterable[str] | None = None,
        *,
        select: Entries = None,
        reverse_complement: bool = False,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Any:
        """The text of a region such as "chr1:1-100", which counts from 1 and includes its end.

        Several regions give a list, and none the whole text, with a collection's end markers. A
        text is bytes, or an array if the index has symbols above 255.
        """
        wanted = [] if regions is None else [regions] if isinstance(regions, str) else list(regions)
        job, text, ends = Job(progress), Symbols(), (ctypes.c_size_t * len(wanted))()
        options = ExtractOptions(None, 0, c_threads(threads), False, bool(reverse_complement))
        if regions is not None and not wanted:
            self._open()
            return []
        arguments = c_strings(wanted), len(wanted), byref(options), job.address, text, ends
        self._of(select)._run(job, library.r2z_extract_memory, *arguments)
        symbols = values_of(text.array(), self._signed)
        bounds = zip([0, *ends], ends) if regions is not None else [(0, len(symbols))]
        parts = [symbols[start:end] for start, end in bounds]
        texts = [part.tobytes() if part.itemsize == 1 else part for part in parts]
        return texts[0] if regions is None or isinstance(regions, str) else texts

    def verify(self, contents: bool = True, *, progress: Progress = None) -> None:
        """Raises unless the checksums hold, and with `contents` unless every section is true."""
        job = Job(progress)
        self._run(job, library.r2z_verify, bool(contents), job.address)

    def save(self, output: Path, *, force: bool = False, progress: Progress = None) -> None:
        """Writes the index file, whole or not at all.

        Without `force` it replaces no file that holds anything. A selection is refused.
        """
        job = Job(progress)
        job.run(self._bind(library.r2z_save, c_string(output), bool(force), job.address))

    def to_bytes(self) -> bytes:
        """The bytes of the index file, which `r2z.open` takes too."""
        handle = self._open()
        if not (address := library.r2z_index_bytes(handle.pointer)):
            raise UsageError("a selection has no file of its own; build an index of its strings")
        return bytes((ctypes.c_char * self.nbytes).from_address(address))
