"""The library's statuses as exceptions, and its warnings as Python's."""

import errno
import inspect
import os
import warnings


class Error(Exception):
    """A call has failed. The message is the library's, and names the file and the cause."""


class UsageError(Error, ValueError):
    """An argument is wrong."""


class DataError(Error, ValueError):
    """An input is damaged, false, of another format, or for a newer r2z."""


class LimitError(Error, ValueError):
    """The data is past a limit, or the index lacks what the call needs."""


class FileError(Error, OSError):
    """A file could not be read, written or replaced."""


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


def error_for(status: int, message: str) -> Error:
    kind = BY_STATUS.get(status, Error)
    is_missing = kind is FileError and message.endswith(os.strerror(errno.ENOENT))
    return MissingFileError(message) if is_missing else kind(message)


def warn(message: str) -> None:
    """The warning points to the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
