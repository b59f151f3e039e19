"""Numbers as users hold them, turned into the arrays that the library takes, and never rounded."""

from __future__ import annotations

import math
import operator
import sys
from decimal import Context, Decimal
from numbers import Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Wholes = NDArray[np.int64]
Mask = NDArray[np.bool_]
Entries = tuple[Array, Mask | None]  # and those that are absent, if any may be

LIMIT = 2**63
EXACT_IN_A_FLOAT = 2**53
TRUTH_TYPES = (bool, np.bool_)
NUMBER_TYPES = (Real, Decimal)


def is_a(value: object, module: str, *names: str) -> bool:
    """Whether it is an instance of a class of an optional package. One that is not imported has no instances."""
    return module in sys.modules and isinstance(value, tuple(getattr(sys.modules[module], name, ()) for name in names))


def _is_nan(number: Any) -> bool:
    return bool(number.is_nan() if isinstance(number, Decimal) else number != number)


def _is_whole(number: Any) -> bool:
    return not _is_nan(number) and -LIMIT <= number <= LIMIT and number == int(number) and int(number) < LIMIT


def whole(value: Any, what: str) -> int:
    if type(value) is int and -LIMIT <= value < LIMIT:
        return value
    if isinstance(value, bool) or not isinstance(value, NUMBER_TYPES):
        raise TypeError(f"{what} must be a whole number, not {value!r}")
    number: Any = operator.index(value) if isinstance(value, np.integer) else value
    if _is_whole(number):
        return int(number)
    if _is_nan(number) or number in (math.inf, -math.inf) or -LIMIT < number < LIMIT:
        raise ValueError(f"{what} must be a whole number, not {value}")
    raise ValueError(f"{what} does not fit in 64 bits")


def long_whole(digits: str) -> int:
    """By default, int() refuses more than 4,300 digits."""
    return int(Decimal(digits))


def columns_of(data: Any) -> list[tuple[Any, Any]] | None:
    """Each heading with its column, if it is a frame of pandas, polars or Arrow, or an array of records."""
    if is_a(data, "pandas", "DataFrame"):
        return list(data.items())
    if is_a(data, "polars", "DataFrame", "LazyFrame"):
        return [(column.name, column) for column in data.lazy().collect().get_columns()]
    if is_a(data, "pyarrow", "Table", "RecordBatch"):
        return list(zip(data.schema.names, data.columns, strict=True))
    names = data.dtype.names if isinstance(data, np.ndarray) and data.ndim == 1 else None
    return None if names is None else [(name, data[name]) for name in names]


def _entries_of_column(data: Any, what: str) -> Entries | None:
    if is_a(data, "pandas", "Series", "Index") or is_a(data, "pandas.api.extensions", "ExtensionArray"):
        data = data if is_a(data, "pandas", "Series") else sys.modules["pandas"].Series(data)
        if is_a(data.dtype, "pandas", "SparseDtype"):
            return entries_of(data.sparse.to_dense(), what)
        if isinstance(data.dtype, np.dtype) and data.dtype.kind not in "mM":
            return data.to_numpy(), None
        if data.dtype.kind in "iuf":
            return data.to_numpy(dtype=data.dtype.numpy_dtype, na_value=0), data.isna().to_numpy()
        return objects(data.astype(object)), data.isna().to_numpy()
    if not (is_a(data, "polars", "Series") or is_a(data, "pyarrow", "Array", "ChunkedArray")):
        return None
    missing = np.asarray(data.is_null(), bool)
    if (
        not missing.any()
        and "128" not in str(getattr(data, "dtype", ""))
        and (array := np.asarray(data)).dtype.kind in "iufb"
        and array.ndim == 1
    ):
        return array, None
    return objects(data.to_pylist() if hasattr(data, "to_pylist") else data.to_list()), missing


def entries_of(data: Any, what: str) -> Entries:
    """NumPy must not coerce a list's entries to one type."""
    if type(data) is np.ndarray and data.dtype.names is None:
        return data, None
    if is_a(data, "numpy.ma", "MaskedArray"):
        return np.asarray(data.data), np.ma.getmaskarray(data)
    is_uniform = is_a(data, "pandas", "DataFrame") and len(set(data.dtypes)) == 1
    if is_uniform and isinstance(dtype := data.dtypes.iloc[0], np.dtype) and dtype.kind not in "mM":
        return data.to_numpy(), None
    if (columns := columns_of(data)) is not None:
        return stack([entries_of(column, what) for _, column in columns])
    if entries := _entries_of_column(data, what):
        return entries
    if hasattr(data, "__array__"):
        return np.asarray(data), None
    if isinstance(data, (str, bytes, set, frozenset, dict)):
        raise TypeError(f"{what} must be a list or an array, not {type(data).__name__}")
    data = data if hasattr(data, "__len__") or not hasattr(data, "__iter__") else list(data)
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"the rows of {what} differ in length") from None
    if array.ndim == 2 and not all(type(row) in (list, tuple, np.ndarray) for row in data):
        if len({tuple(row.index) for row in data if is_a(row, "pandas", "Series")}) > 1:
            raise ValueError(f"the rows of {what} differ in their index; make them a DataFrame")
        rows, absent = stack([entries_of(row, what) for row in data])
        return rows.T, None if absent is None else absent.T
    kind = array.dtype.kind
    if kind in "US" or (kind == "f" and _has_large_entry(array)) or (kind in "iuf" and _has_false(data, array)):
        array = np.asarray(data, dtype=object)
    return array, None


def _has_false(data: Any, array: Array) -> bool:
    """Among numbers, NumPy makes it 0."""
    return not array.all() and not set(map(type, np.asarray(data, dtype=object)[array == 0])).isdisjoint(TRUTH_TYPES)


def _has_large_entry(array: Array) -> bool:
    sizes = np.abs(array)
    return bool(((sizes >= np.float64(EXACT_IN_A_FLOAT)) & (sizes < math.inf)).any())


def stack(columns: list[Entries]) -> Entries:
    if not columns:
        return np.empty((0, 0)), None
    arrays = [array for array, _ in columns]
    kinds = {array.dtype.kind for array in arrays}
    are_numbers = kinds <= set("iuf") or kinds == {"b"}
    if not are_numbers or (
        kinds != {"f"} and np.result_type(*arrays).kind == "f" and any(map(_has_large_entry, arrays))
    ):
        arrays = [array.astype(object) for array in arrays]
    if all(mask is None for _, mask in columns):
        return np.column_stack(arrays), None
    masks = [np.zeros(len(array), bool) if mask is None else mask for array, mask in columns]
    return np.column_stack(arrays), np.column_stack(masks)


def _from_objects(array: Array, masked: Mask | None) -> tuple[Array, Mask]:
    """Integers or floats if all entries are exactly those, and otherwise the objects themselves."""
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    entries = [
        (1 if entry else None) if isinstance(entry, TRUTH_TYPES) else None if entry is missing else entry
        for entry in array.ravel().tolist()
    ]
    entries = [entry.item() if isinstance(entry, np.generic) else entry for entry in entries]
    kinds = np.array([isinstance(each, NUMBER_TYPES) and (2 if _is_nan(each) else 1) for each in entries], np.int8)
    absent = [
        each is None or (kind == 1 and each in (math.inf, -math.inf)) for each, kind in zip(entries, kinds, strict=True)
    ]
    array, kinds = objects(entries).reshape(array.shape), kinds.reshape(array.shape)
    mask = np.array(absent, bool).reshape(array.shape) | (False if masked is None else masked)
    if (kinds[~mask] == 2).any():
        return np.where(kinds == 2, math.nan, 0), mask  # for the caller to refuse
    present = array[~mask].tolist()
    if not kinds[~mask].all():
        return array, mask
    are_whole = all(map(_is_whole, present))
    if not are_whole and not all(
        -1e308 < each < 1e308 and float(each) == each or type(each) is float for each in present
    ):
        return array, mask
    numbers = np.zeros(array.shape, np.int64 if are_whole else np.float64)
    numbers[~mask] = list(map(int if are_whole else float, present))
    return numbers, mask


def exactly(entries: Entries) -> Entries:
    array, absent = entries
    if array.dtype.kind == "O" and set(map(type, array.flat)) == {int} and -LIMIT <= array.min() <= array.max() < LIMIT:
        return array.astype(np.int64), absent
    is_long = array.dtype.kind == "f" and array.dtype.itemsize > 8
    return _from_objects(array, absent) if array.dtype.kind == "O" or is_long else entries


def values_of(entries: Entries, what: str) -> Entries:
    """The same, with all that stand for no edge as absent: masked, None, infinite or False. NaN is refused."""
    array, absent = exactly(entries)
    kind = array.dtype.kind
    if kind == "b":
        return array, ~array if absent is None else absent | ~array
    if kind == "f":
        finite = np.isfinite(array)
        if np.count_nonzero(finite) == array.size:
            return array, absent
        undefined = np.isnan(array) if absent is None else np.isnan(array) & ~absent
        if undefined.any():
            place = [int(each) for each in np.argwhere(undefined)[0]]
            raise ValueError(f"{what} has NaN at {place}; to forbid a pair use inf, as with table.fillna(math.inf)")
        return array, ~finite if absent is None else absent | ~finite
    if kind not in "iuOUST":
        raise TypeError(f"{what} must hold real numbers, not {array.dtype}")
    return array, absent


def require_numbers(array: Array, what: str) -> None:
    for entry in () if array.dtype.kind in "iufb" else array.ravel().tolist():
        if not isinstance(entry, NUMBER_TYPES):
            raise TypeError(f"{what} must be numbers, but one is {entry!r}")


def decimal_texts(array: Array) -> list[str]:
    """Of costs that are neither integers of 64 bits nor floats. The library takes 18 digits of each."""
    texts: dict[Any, str] = {}
    kept: dict[Decimal, Any] = {}
    for cost in dict.fromkeys(array.tolist()):
        exact = Context(40).divide(int(cost.numerator), int(cost.denominator)) if isinstance(cost, Rational) else cost
        texts[cost] = str(exact)
        other = kept.setdefault(
            Decimal(texts[cost]) if _is_whole(cost) else Context(18).create_decimal(texts[cost]), cost
        )
        if other is not cost and not (isinstance(cost, float) or isinstance(other, float)):
            raise ValueError(f"the costs {other} and {cost} differ only past the 18 digits that count")
    return [texts[cost] for cost in array.tolist()]


def as_wholes(array: Array, what: str, advice: str = "") -> Wholes:
    """Of an array that has no absent entry."""
    if array.dtype != np.int64 and array.size > 0:
        require_numbers(array, what)
        least, most = np.array([array.min(), array.max()], array.dtype).tolist()
        if not -LIMIT <= least <= most <= LIMIT or int(most) == LIMIT:
            raise ValueError(f"{what} must fit in 64 bits")
        if array.dtype.kind in "fO" and (broken := array != array.astype(np.int64)).any():
            raise ValueError(f"{what} must be whole numbers, but one is {array[broken][0]}{advice}")
    return np.ascontiguousarray(array, np.int64)


def wholes(data: Any, what: str, dimensions: int = 1) -> Wholes:
    array, absent = exactly(entries_of(data, what))
    if array.ndim != dimensions:
        raise TypeError(f"{what} must be a flat list or array, not one of {array.ndim} dimensions")
    if array.dtype.kind == "b":
        raise TypeError(f"{what} must be numbers, not truth values")
    if (absent is not None and absent.any()) or (array.dtype.kind == "f" and not np.isfinite(array).all()):
        raise ValueError(f"{what} must be whole numbers, but one is missing, infinite or NaN")
    return as_wholes(array, what)


def labels_in(entries: Entries) -> Array:
    """Any labels will do. An entry that is masked or NaN is None."""
    labels, masked = entries
    if labels.dtype.kind in "fO":
        undefined = sys.modules["pandas"].isna(labels) if "pandas" in sys.modules else labels != labels
        masked = undefined | (False if masked is None else masked)
    return np.where(masked, None, labels) if masked is not None and masked.any() else labels  # type: ignore[call-overload]


def codes_of(labels: Array) -> tuple[Wholes, list[Any]]:
    """A number from 0 for each entry, by first appearance, and the label that each number stands for."""
    if labels.dtype.kind == "O" and "pandas" in sys.modules and not np.equal(labels, None).any():  # type: ignore[call-overload]
        codes, names = sys.modules["pandas"].factorize(labels, use_na_sentinel=False)
        return np.ascontiguousarray(codes, np.int64), names.tolist()
    if labels.dtype.kind == "O":
        known: dict[Any, int] = {}
        return np.array([known.setdefault(label, len(known)) for label in labels.tolist()], np.int64), list(known)
    distinct, first, codes = np.unique(labels, return_index=True, return_inverse=True)
    order = np.argsort(first)
    listed = list(distinct[order]) if labels.dtype.kind in "mM" else distinct[order].tolist()
    return np.argsort(order).astype(np.int64)[codes], listed


def objects(entries: Any) -> Array:
    """A flat array, even if the entries are tuples."""
    return np.fromiter(entries, object)
