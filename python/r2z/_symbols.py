"""Turns what callers have into the library's symbols, which are unsigned, and back.

A negative value becomes its 64-bit two's complement, whatever its type. So equal values are equal
symbols, and give equal answers.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import UsageError

Text = bytes | bytearray | memoryview | str | ArrayLike

BINNING = (
    "floats are no symbols, since hardly any two are equal; bin them first, as with "
    "x > numpy.median(x) or numpy.digitize(x, edges)"
)
MISSING = (
    "a missing value (NaN, None or NA) is no symbol, and no bin holds it; fill it or leave it out"
)
NESTED = list, tuple, np.ndarray
LONGEST_WORD, LONGEST_LABEL = 5, 15


class Spelled(NamedTuple):
    symbols: NDArray[Any]  # contiguous, unsigned and in the machine's byte order
    signed: bool  # whether the highest bit stands for a negative value


def is_missing(value: Any) -> bool:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, (float, np.floating)) and bool(np.isnan(value))


def refuse_masks(text: Any) -> None:
    """NumPy drops the masks of the arrays inside a list."""
    if isinstance(text, np.ma.MaskedArray) and np.any(text.mask):
        raise UsageError("a masked value is no symbol; fill it or leave it out")
    items = text.ravel() if isinstance(text, np.ndarray) and text.dtype == object else text
    if isinstance(items, (list, tuple)) or items is not text:
        if any(issubclass(kind, NESTED) for kind in set(map(type, items))):
            for each in items:
                refuse_masks(each)


def whole_floats(array: NDArray[Any]) -> NDArray[Any]:
    if np.isnan(array).any():
        raise TypeError(MISSING)
    if array.dtype.kind == "c" or not (np.isfinite(array) & (array == np.rint(array))).all():
        raise TypeError(BINNING)
    if array.size > 0 and float(np.abs(array).max()) >= 2**63:
        return integers_of(array, False)
    return array.astype(np.int64)


def look_like_texts(labels: list[Any]) -> bool:
    """Bit strings, long strings, or strings that are longer than their common alphabet."""
    if not labels or not all(isinstance(it, (str, bytes)) for it in labels):
        return False
    letters = {each for it in labels for each in (it.encode() if isinstance(it, str) else it)}
    shortest, longest = min(map(len, labels)), max(map(len, labels))
    least = 1 if letters <= set(b"01") else max(len(letters), LONGEST_WORD)
    return shortest > LONGEST_LABEL or longest > least


def labels_of(objects: NDArray[Any]) -> NDArray[Any]:
    """Equal labels get equal numbers."""
    numbers: dict[Any, int] = {}
    codes = [numbers.setdefault(each, len(numbers)) for each in objects.ravel().tolist()]
    if look_like_texts(list(numbers)):
        raise UsageError(
            "these strings may each be a text or a label; call [complexity(s) for s in strings] "
            "for texts, or complexity(numpy.unique(strings, return_inverse=True)[1]) for labels"
        )
    return np.array(codes, np.int64).reshape(objects.shape)


def integers_of(items: Any, takes_labels: bool) -> NDArray[Any]:
    """For what NumPy does not take for integers, such as a list with one of 2^63."""
    objects = np.array(items, dtype=object)
    if any(map(is_missing, objects.flat)):
        raise TypeError(MISSING)
    floats = float, np.floating
    if any(isinstance(it, floats) and not float(it).is_integer() for it in objects.flat):
        raise TypeError(BINNING)
    for each in objects.flat:
        if not isinstance(each, (int, np.integer, np.bool_, *floats)):
            if takes_labels and not isinstance(each, (complex, *NESTED)):
                return labels_of(objects)
            raise TypeError(f"symbols must be integers, not {type(each).__name__}")
    values = [int(each) for each in objects.flat]
    least, most = min(values, default=0), max(values, default=0)
    if least < -(2**63) or most >= (2**63 if least < 0 else 2**64):
        raise UsageError("the symbols must all fit int64, or all fit uint64")
    return np.array(values, np.int64 if least < 0 else np.uint64).reshape(objects.shape)


def array_of(text: Text, takes_labels: bool = False) -> NDArray[Any]:
    if isinstance(text, str):
        if text.isascii():
            return np.frombuffer(text.encode(), np.uint8)
        return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    if isinstance(text, bytes):
        return np.frombuffer(text, np.uint8)
    refuse_masks(text)
    if takes_labels and str(getattr(text, "dtype", "")) == "category":  # of pandas
        codes = getattr(text, "cat", text).codes  # type: ignore[union-attr]
        if (np.asarray(codes) < 0).any():
            raise TypeError(MISSING)
        return np.asarray(codes)
    array = np.asarray(text)
    kind, size = array.dtype.kind, array.dtype.itemsize
    if array.ndim == 0:
        raise TypeError(f"expected bytes, a str, a list or an array, not {type(text).__name__}")
    if kind in "iub":
        return array
    if (kind, size) in (("S", 1), ("U", 4)):
        return np.ascontiguousarray(array, f"{kind}1").view(f"u{size}")
    if kind in "fc" and hasattr(text, "dtype") and array.size > 0:
        return whole_floats(array)
    return integers_of(text, takes_labels)


def spell(array: NDArray[Any]) -> Spelled:
    """The library reads wide symbols twice, so those are a copy that no other thread can change."""
    if array.dtype.kind == "b" or array.dtype == np.uint8 or array.size == 0:
        return Spelled(np.ascontiguousarray(array, np.uint8), False)
    if array.dtype.kind == "i" and array.min() < 0:
        return Spelled(array.astype(np.int64, order="C").view(np.uint64), True)
    return Spelled(array.astype(np.min_scalar_type(int(array.max())), order="C"), False)


def spell_line(text: Text) -> Spelled:
    array = array_of(text)
    if array.ndim != 1:
        raise UsageError(f"a text has one dimension, and this has {array.ndim}")
    return spell(array)


def values_of(symbols: NDArray[Any], signed: bool) -> NDArray[Any]:
    return symbols.view(np.int64) if signed and symbols.itemsize == 8 else symbols


def whole_numbers(name: str, numbers: ArrayLike) -> NDArray[np.uint64]:
    """Positions or lengths, in their shape: a copy that no other thread can change."""
    refuse_masks(numbers)
    array = np.asarray(numbers)
    if array.dtype.kind not in "iu" and array.size > 0:
        raise TypeError(f"{name} must be integers of at most 64 bits, not {array.dtype}")
    if array.size > 0 and array.min() < 0:
        raise UsageError(f"{name} cannot be negative, as {array.min()} is")
    return array.astype(np.uint64, order="C")
