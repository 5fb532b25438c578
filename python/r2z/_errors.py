"""The library's statuses as exceptions, and its warnings as Python's."""

import errno
import inspect
import warnings
from typing import Any


class Error(Exception):
    """A call has failed. The message is the library's, and names the file and the cause."""


class UsageError(Error, ValueError):
    """An argument is wrong."""


class DataError(Error, ValueError):
    """An input is damaged, false, of another format, or for a newer r2z."""


class LimitError(Error, ValueError):
    """The data is past a limit, or the index lacks what the call needs."""


class FileError(Error, OSError):
    """A file could not be read, written or replaced. `errno` is None if no system call failed."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args, {"errno": self.errno}


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation has failed."""


class InputWarning(UserWarning):
    """The call has gone on, but its input or its result is doubtful."""


BY_STATUS: dict[int, type[Error]] = {
    1: UsageError,
    2: FileError,
    3: OutOfMemoryError,
    4: DataError,
    5: DataError,
    6: DataError,
    7: LimitError,
    9: FileError,
}


REBUILD = "r2z.build(index) makes an index that has them"

# In the order of r2z_cause. With None, the library's advice serves.
ADVICE: dict[str, str | None] = {
    "other": None,
    "same_file": "name another output",
    "spared_file": "name another output, or give force=True",
    "mount_point": "mount its folder instead",
    "binary": None,
    "not_built": "r2z.build makes an index of it",
    "convertible": None,
    "is_parse": "r2z.decode gives its text",
    "is_part": "the command r2z-merge joins it with the other parts",
    "is_list": "give r2z.build the names that it holds",
    "format": "name its format with `format`",
    "collection": "if it is of many strings, give collection=True",
    "order": 'give order="first" or order="byte"',
    "order_of_n": 'give order="first" or format="ropebwt"',
    "primary": "give `primary` the index that divbwt() returned",
    "lengths": "put its .len file beside it, or name that with `lengths`",
    "parse_format": "give the `format`, and any triples=True, that it was written with",
    "grouping": "say what a genome is with `by`",
    "no_index": None,
    "no_such_name": "strings() lists the strings",
    "no_links": REBUILD,
    "no_paper": REBUILD,
    "only_runs": "r2z.build(index) makes a usable index of it",
    "few_splits": None,
    "direction": "r2z.build(index) makes a forward index of it",
    "forward": "build it from its inputs with forward=False",
    "one_strand": "give one_strand=True if that is meant, or add the other with "
    "r2z.build(index, both_strands=True)",
    "shared_name": "r2z.build(index, distinct_names=True) renames the repeats",
}


def error_for(status: int, cause: int, number: int, what: str, advice: str) -> Error:
    advice = list(ADVICE.values())[cause] or advice
    kind = BY_STATUS.get(status, Error)
    if number == errno.ENOENT:
        kind = MissingFileError
    error = kind(f"{what}; {advice}" if advice else what)
    if isinstance(error, OSError) and number != 0:
        error.errno = number
    return error


def warn(message: str) -> None:
    """The warning points to the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
