"""A student's value as plain JSON, and back again. Reading it runs none of the student's code."""

import dataclasses
import inspect
import math
import numbers
import sys
from collections import namedtuple
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

_MOST_ITEMS = 50_000
_COLLECTIONS = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset}
_DTYPES = {"b": bool, "i": int, "u": int, "f": float, "U": str}


def encode(value: Any, keep: Callable[[Any], int]) -> Any:
    """JSON for a value. What is not data is described, under the number that ``keep`` gives."""
    room = _MOST_ITEMS

    def write(item: Any) -> Any:
        nonlocal room
        if (room := room - 1) < 0:
            raise OverflowError
        return _written(item, write) or _described(item, keep)

    try:
        return write(value)
    except (OverflowError, RecursionError):
        return _described(value, keep)


def _written(value: Any, write: Callable[[Any], Any]) -> list[Any] | None:
    """The name of a value's kind, followed by its contents."""
    pandas = sys.modules.get("pandas")
    if value is ...:
        return ["blank"]
    if isinstance(value, np.number | np.bool_):
        return ["numpy", write(np.asarray(value))]
    if value is None or isinstance(value, bool | str):
        return ["as is", value[:_MOST_ITEMS] if isinstance(value, str) else value]
    if isinstance(value, int):
        return ["as is", int(value) if value.bit_length() < 1000 else math.inf]
    if isinstance(value, numbers.Real | Decimal):
        return ["as is", float(value)]
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return ["record", write(dict(zip(value._fields, value, strict=True)))]
    for name, kind in _COLLECTIONS.items():
        if isinstance(value, kind):
            return [name, [write(item) for item in value]]
    if isinstance(value, dict):
        return ["dict", write(list(value.items()))]
    if pandas and isinstance(value, pandas.DataFrame):
        return ["table", *map(write, (value.values, list(value.index), list(value.columns)))]
    if pandas and isinstance(value, pandas.Series):
        return ["column", *map(write, (np.asarray(value), list(value.index)))]
    if hasattr(type(value), "__array__") and (array := np.asarray(value)).size < _MOST_ITEMS:
        return ["array", array.dtype.kind, array.shape, write(array.ravel().tolist())]
    return None


def _described(value: Any, keep: Callable[[Any], int]) -> list[Any]:
    parameters = None
    with suppress(TypeError, ValueError):  # It is no function, or a built-in that will not say.
        found = inspect.signature(value).parameters.values()
        parameters = [[p.name, p.kind, p.default is not p.empty] for p in found]
    facts = {
        "number": keep(value),
        "kind": type(value).__name__,
        "is_function": callable(value),
        "is_result": dataclasses.is_dataclass(value),
        "parameters": parameters,
    }
    return ["object", facts]


def decode(data: Any, stand_in: Callable[..., Any]) -> Any:
    """The value that ``encode`` wrote. ``stand_in`` is given the facts of each other object."""

    def read(item: Any) -> Any:
        match item:
            case ["blank"]:
                return ...
            case ["as is", None | bool() | int() | float() | str() as value]:
                return value
            case ["numpy", array]:
                return read(array)[()]
            case ["array", kind, shape, items]:
                flat = read(items)
                array = np.fromiter(flat, object, len(flat)).astype(_DTYPES.get(kind, object))
                return array.reshape(shape)
            case ["dict", pairs]:
                return dict(read(pairs))
            case ["record", fields]:
                named = read(fields)
                return namedtuple("record", named, rename=True)(*named.values())
            case ["table" | "column" as kind, *contents]:
                import pandas as pd

                return (pd.DataFrame if kind == "table" else pd.Series)(*map(read, contents))
            case ["object", facts]:
                return stand_in(**facts)
            case [name, items]:
                return _COLLECTIONS[name](map(read, items))
        raise ValueError("This is not an encoded value.")

    return read(data)
