"""The exact LZ77 parse of texts, signals and genomes, and what follows from it.

`parse`, `complexity` and `decode` work on a text in memory. `build`, `build_text`,
`build_strings`, `build_runs` and `open` give an `Index`, which answers many questions about one
text or collection.
"""

from ._building import build, build_runs, build_strings, build_text, open
from ._errors import (
    DataError,
    Error,
    FileError,
    InputWarning,
    LimitError,
    MissingFileError,
    OutOfMemoryError,
    UsageError,
)
from ._index import Distances, Index, Measures
from ._library import version as _version
from ._texts import complexity, decode, parse

__version__ = _version

__all__ = [
    "DataError",
    "Distances",
    "Error",
    "FileError",
    "Index",
    "InputWarning",
    "LimitError",
    "Measures",
    "MissingFileError",
    "OutOfMemoryError",
    "UsageError",
    "build",
    "build_runs",
    "build_strings",
    "build_text",
    "complexity",
    "decode",
    "open",
    "parse",
]
