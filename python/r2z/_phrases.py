"""The record arrays that hold phrases."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import UsageError
from ._jobs import Job

Phrases = np.recarray[Any, Any]

FIELDS = ("position", "source", "length", "symbol")

# In triples, the field `symbol` has this title. It survives slicing, joining and saving.
TRIPLES = "then"


@functools.cache
def record_type(triples: bool, strands: bool, symbol: str = "i8") -> np.dtype[Any]:
    """As the glue writes them. NumPy's arithmetic is safer with signed integers."""
    count = 5 if strands else 4
    return np.dtype(
        {
            "names": [*FIELDS, "reverse"][:count],
            "formats": ["i8", "i8", "i8", symbol, "?"][:count],
            "titles": [None, None, None, TRIPLES if triples else None, None][:count],
            "offsets": [0, 8, 16, 24, 32][:count],
            "itemsize": 8 * count,
        }
    )


def take_phrases(job: Job, triples: bool, strands: bool, signed: bool) -> Phrases:
    records = job.records(record_type(triples, strands))
    if not signed and len(records) > 0 and records["symbol"].min() < 0:
        records = records.view(record_type(triples, strands, "u8"))
    return records.view(np.recarray)


def are_triples(records: NDArray[Any]) -> bool:
    """By the title, or where that is lost by a copy that has a symbol or leaves room for one."""
    copies, ends = records["length"] > 0, records["position"] + records["length"]
    has_room = copies[:-1] & (records["position"][1:] == ends[:-1] + 1)
    has_symbol = copies & (records["symbol"] != 0)
    return TRIPLES in (records.dtype.fields or ()) or bool(has_symbol.any() or has_room.any())


def strands_of(records: NDArray[Any]) -> NDArray[np.bool_] | None:
    """From `reverse`, or from a `strand` as in tsv."""
    found = None
    for name, plus, minus in ("reverse", False, True), ("strand", "+", "-"):
        if name in (records.dtype.names or ()):
            values = records[name].astype(str if name == "strand" else object)
            reverse: NDArray[np.bool_] = np.ascontiguousarray(values == minus)
            differs = found is not None and (found != reverse).any()
            if differs or not (reverse | (values == plus)).all():
                raise UsageError(f"the field {name!r} must hold {plus!r} or {minus!r}, and be true")
            found = reverse
    for name in () if found is not None else records.dtype.names or ():
        if records.dtype[name].kind not in "iuf" and set(records[name]) <= {True, False, "+", "-"}:
            raise UsageError(
                f"the field {name!r} looks like strands; call it 'reverse' or 'strand'"
            )
    return found
