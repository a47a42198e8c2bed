"""Python data to and from the JSON that script.Interpreter.Get describes."""

from __future__ import annotations

import datetime
import decimal
import math
import numbers
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, object]


class UnsuitableError(Exception):
    """A value has no counterpart in Lotka."""


def decode(data: object, table: Callable[[Columns], object] = dict) -> object:
    match data:
        case list():
            return [decode(item, table) if isinstance(item, (list, dict)) else item for item in data]
        case {"float": str(text)}:
            return float(text)
        case {"complex": [real, imaginary]}:
            return complex(*(float(part["float"] if isinstance(part, dict) else part) for part in (real, imaginary)))
        case {"table": list(pairs)}:
            return table({name: decode(cells, table) for name, cells in pairs})
        case {"fields": list(pairs)}:
            return {name: decode(field, table) for name, field in pairs}
    return data


def frame_if_possible(columns: Columns) -> object:
    try:
        import pandas as pd
    except ImportError:
        return columns
    return pd.DataFrame(columns)


def encode(value: object) -> object:
    match value:
        case float():
            return value if math.isfinite(value) else {"float": str(float(value))}
        case None | bool() | int() | str():
            return value
    if (plain := from_pandas(value)) is not value or (plain := from_numpy(value)) is not value:
        return encode(plain)
    match value:
        case Frame():
            return {"table": encode_pairs(value.columns)}
        case numbers.Real() | decimal.Decimal():
            return encode(float(value))
        case complex():
            return {"complex": [encode(value.real), encode(value.imag)]}
        case datetime.datetime() if value.time() == datetime.time() and value.tzinfo is None:
            return value.date().isoformat()
        case datetime.date() | datetime.time():
            return str(value)
        case Mapping():
            pairs = encode_pairs(value.items())
            are_columns = pairs and all(isinstance(item, list) for _, item in pairs)
            return {"table" if are_columns else "fields": pairs}
        case Sequence() if not isinstance(value, bytes | bytearray):
            return [encode(item) for item in value]
    raise UnsuitableError(f"Lotka has nothing like Python's {type(value).__name__}")


def encode_pairs(pairs: Iterable[tuple[object, object]]) -> list[tuple[str, object]]:
    return [(column_name(name), encode(item)) for name, item in pairs]


def column_name(label: object) -> str:
    """Join the levels of a label such as ("N", "mean"), which pandas makes when it aggregates."""
    return "_".join(str(level) for level in label if level != "") if isinstance(label, tuple) else str(label)


class Frame:
    """The columns of a data frame, which unlike a dict's keys may repeat."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.columns: list[tuple[object, object]] = []
        for level, name in enumerate(frame.index.names):
            labels = frame.index.get_level_values(level)
            if name is None and labels.dtype.kind in "iu":  # row numbers, perhaps after a filter
                continue
            if name is None:
                self.columns.append(("index" if frame.index.nlevels == 1 else f"level_{level}", labels))
            elif not any(name == label and labels.tolist() == cells.tolist() for label, cells in frame.items()):
                self.columns.append((name, labels))
        self.columns += frame.items()


def from_pandas(value: object) -> object:
    if sys.modules.get("pandas") is None:  # then the value is none of its
        return value
    import pandas as pd

    if value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, pd.DataFrame):
        return Frame(value)
    if isinstance(value, pd.Period | pd.Interval):
        return str(value)
    if isinstance(value, pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        return cells_of(pd.Series(value.to_flat_index() if isinstance(value, pd.MultiIndex) else value))
    return value


def cells_of(series: pd.Series) -> list[object]:
    """A gap among numbers is NaN, as `read` has it, and any other gap is unknown."""
    kind = series.dropna().astype(object).infer_objects().dtype.kind if series.dtype.kind == "O" else series.dtype.kind
    gap = math.nan if kind in "iufc" else None
    return [gap if absent else cell for cell, absent in zip(series.tolist(), series.isna().tolist(), strict=True)]


def from_numpy(value: object) -> object:
    if sys.modules.get("numpy") is None:
        return value
    import numpy as np

    if not isinstance(value, np.ndarray | np.generic):
        return value
    if value.dtype.kind == "m":
        raise UnsuitableError("Lotka has no units of time, so divide a timedelta by one")
    if value.dtype.kind == "M":  # finer units would become bare integers
        return value.astype("datetime64[us]").tolist()
    if value.dtype.names:
        return {name: value[name] for name in value.dtype.names}  # type: ignore[index]
    if value.dtype.kind in "fc":  # a long double would stay one
        return value.astype(float if value.dtype.kind == "f" else complex).tolist()
    return value.tolist()
