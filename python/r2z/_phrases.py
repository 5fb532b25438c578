"""The record arrays that hold phrases."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
    return TRIPLES in (records.dtype.fields or ())
