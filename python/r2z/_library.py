"""The declarations of r2z.h and glue.h, for ctypes. Each call releases the GIL."""

import ctypes
import operator
import os
from ctypes import c_bool, c_char, c_char_p, c_int, c_long, c_size_t, c_uint32, c_uint64, c_void_p
from typing import Any, Sequence

from ._errors import UsageError

Path = str | os.PathLike[str]

library = ctypes.CDLL(os.path.join(os.path.dirname(os.path.abspath(__file__)), "glue.so"))


def fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Message(ctypes.Structure):
    """An r2z_error."""

    _fields_ = [
        ("message", c_char * 1024),
        *fields(c_char * 512, "advice file"),
        *fields(c_int, "cause system_error"),
    ]


class Info(ctypes.Structure):
    _fields_ = [
        *fields(c_uint64, "n r sigma strings length rows splits sections file_bytes version"),
        *fields(c_uint64, "marker links"),
        ("direction", c_int),
        *fields(c_bool, "collection induces both_strands selection"),
    ]


class BuildOptions(ctypes.Structure):
    _fields_ = [
        *fields(c_char_p, "format lengths names"),
        *fields(c_uint64, "primary batch"),
        *fields(c_uint32, "splits threads order sections"),
        *fields(c_bool, "collection forward distinct_names both_strands one_strand force"),
    ]


class Input(ctypes.Structure):
    _fields_ = [
        ("path", c_char_p),
        *fields(c_void_p, "index runs strings"),
        *fields(c_size_t, "count width"),
    ]


class ConvertOptions(ctypes.Structure):
    _fields_ = [
        *fields(c_uint32, "engine threads"),
        *fields(c_bool, "triples leftmost force acgt one_strand"),
    ]


class GrowthOptions(ctypes.Structure):
    _fields_ = [("convert", ConvertOptions), ("by", c_int), ("k", c_uint64)]


class SharingOptions(ctypes.Structure):
    _fields_ = [("convert", ConvertOptions), ("by", c_int)]


class SelectOptions(ctypes.Structure):
    _fields_ = [
        ("excluded", ctypes.POINTER(c_char_p)),
        ("excluded_count", c_size_t),
        ("table", ctypes.POINTER(c_char_p)),
        ("table_count", c_size_t),
        ("from_lists", c_bool),
    ]


class ExtractOptions(ctypes.Structure):
    _fields_ = [
        ("region_files", c_void_p),
        ("region_file_count", c_size_t),
        ("threads", c_uint32),
        *fields(c_bool, "only_text reverse_complement force"),
    ]


class DecodeOptions(ctypes.Structure):
    _fields_ = [
        ("format", c_char_p),
        ("width", c_uint32),
        *fields(c_bool, "reverse triples collection only_text force"),
    ]


class Text(ctypes.Structure):
    _fields_ = [("symbols", c_void_p), ("length", c_size_t), ("name", c_char_p)]


class Buffer(ctypes.Structure):
    _fields_ = [("symbols", c_void_p), *fields(c_size_t, "length width")]


class Report(ctypes.Structure):
    _fields_ = [*fields(c_uint64, "done total"), ("stage", c_char * 64)]


# A result and then the arguments, with a letter for each type.
TYPES = {
    "-": None,
    "b": c_bool,
    "i": c_int,
    "l": c_long,
    "p": c_void_p,
    "s": c_char_p,
    "u": c_uint64,
    "z": c_size_t,
}
SIGNATURES = {
    "r2z_version": "s",
    "r2z_build": "i pzspppp p",
    "r2z_complexity": "i pzzipp p",
    "r2z_open": "i sp p",
    "r2z_open_memory": "i pzp p",
    "r2z_close": "- p",
    "r2z_index_info": "p p",
    "r2z_index_bytes": "p p",
    "r2z_index_strings": "i ppp p",
    "r2z_verify": "i pbp p",
    "r2z_save": "i psbp p",
    "r2z_measure": "i pppppzp p",
    "r2z_runs": "i pppp p",
    "r2z_links": "i pppp p",
    "r2z_matches": "i ppppp p",
    "r2z_plcp": "i pppzp p",
    "r2z_lpf": "i ppppzp p",
    "r2z_lex_count": "i ppp p",
    "r2z_convert": "i ppppp p",
    "r2z_convert_file": "i ppsspp p",
    "r2z_new_stretches": "i pupppp p",
    "r2z_growth": "i ppppp p",
    "r2z_select": "i ppzppp p",
    "r2z_sharing": "i pupppp p",
    "r2z_sharing_along": "i puspppp p",
    "r2z_sharing_markers": "i pupupppp p",
    "r2z_sharing_genomes": "i pubpppp p",
    "r2z_extract_memory": "i ppzpppp p",
    "r2z_decode_memory": "i pzppp p",
    "r2z_decode_phrases": "i pzppp p",
    "r2z_buffer_free": "- p",
    "job_new": "p z",
    "job_free": "- p",
    "job_end": "- p",
    "job_wait": "i plp",
    "job_resume": "- p",
    "job_cancel": "- p",
    "job_abandon": "- p",
    "job_ran_out_of_memory": "b p",
    "job_take": "p pip",
    "job_free_taken": "- p",
}
for function, letters in SIGNATURES.items():
    result, *arguments = (TYPES[letter] for letter in letters.replace(" ", ""))
    getattr(library, function).restype = result
    getattr(library, function).argtypes = arguments

version: str = library.r2z_version().decode()


def c_string(text: Path | None) -> bytes | None:
    """A path, a name or a region, which C would cut at a zero."""
    encoded = None if text is None else os.fsencode(text)
    if encoded is not None and b"\0" in encoded:
        raise UsageError(f"{text!r} holds a zero byte")
    return encoded


def c_strings(texts: Sequence[Path]) -> Any:
    return (c_char_p * len(texts))(*(c_string(os.fspath(text)) for text in texts))


def c_number(name: str, value: int | None, most: int = 2**63 - 1) -> int:
    """None is the library's 0, its default. ctypes would wrap a number that is out of range."""
    if value is None:
        return 0
    if not 1 <= operator.index(value) <= most:
        raise UsageError(f"{name} must be from 1 to {most}, not {value}")
    return operator.index(value)


def c_threads(threads: int | None) -> int:
    return c_number("threads", threads, 1024)


def c_choice(name: str, value: str | None, choices: Sequence[str | None]) -> int:
    if value not in choices:
        listed = ", ".join(repr(each) for each in choices)
        raise UsageError(f"{name} must be one of {listed}, not {value!r}")
    return choices.index(value)


def convert_options(
    triples: bool, engine: str | None, threads: int | None, **flags: bool
) -> ConvertOptions:
    number = c_choice("engine", engine, (None, "paper", "induction", "move"))
    given = {name: bool(value) for name, value in flags.items()}
    return ConvertOptions(number, c_threads(threads), bool(triples), **given)
