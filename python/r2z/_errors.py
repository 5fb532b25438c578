"""The library's statuses as exceptions, and its warnings as Python's."""

import errno
import inspect
import re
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


SAME_FILE, SPARED_FILE, MOUNT_POINT, NOT_BUILT = range(1, 5)  # of r2z_cause
ONLY_RUNS = 7
ADVICE = {
    SAME_FILE: "name another output",
    SPARED_FILE: "name another output, or give force=True",
    MOUNT_POINT: "mount its folder instead",
    NOT_BUILT: "r2z.build makes an index of it",
    ONLY_RUNS: "r2z.build makes a usable index of it",
}

# The library names an option as the commands spell it. A quoted text is the user's own.
FLAGS = "acgt|both-strands|collection|distinct-names|forward|reverse|triples"
CHOICES = "from|format|order|sections|engine|growth-by|by"
NAMED = "batch|names|lengths|primary|splits|new|select|sharing"
ARGUMENTS = {"from": "format", "growth-by": "by"}
OPTION = re.compile(
    rf"'[^ ']*'|(?:r2z-build )?--"
    rf"(?:({FLAGS})|({CHOICES})(?: (?!does |is |or |and )([a-z0-9_]+))?|({NAMED}))\b"
)


def as_argument(option: re.Match[str]) -> str:
    flag, choice, value, named = option.groups()
    if not (name := flag or choice or named):
        return option[0]
    name = ARGUMENTS.get(name, name.replace("-", "_"))
    return f"{name}=True" if flag else f'{name}="{value}"' if value else f"`{name}`"


def error_for(status: int, cause: int, number: int, parts: list[str]) -> Error:
    """`parts` are the message's file, its cause and its advice."""
    name, what, advice = parts
    advice = f"; {ADVICE[cause]}" if cause in ADVICE else advice
    kind = BY_STATUS.get(status, Error)
    if number == errno.ENOENT:
        kind = MissingFileError
    error = kind(name + OPTION.sub(as_argument, what + advice))
    if isinstance(error, OSError) and number != 0:
        error.errno = number
    return error


def warn(message: str) -> None:
    """The warning points to the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    name, colon, text = message.partition(": ")
    warnings.warn(name + colon + OPTION.sub(as_argument, text), InputWarning, stacklevel=level)
