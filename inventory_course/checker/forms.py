"""What counts as a number, and how far each kind of number may be rounded."""

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from inventory_course.checker.working import tidy


class FormError(Exception):
    """The answer is not the kind of thing that was asked for. The text tells the student why."""


@dataclass(frozen=True)
class Form:
    """A kind of number."""

    kind: str
    decimals: int

    def to(self, decimals: int) -> "Form":
        """The same kind, with at least this many decimals asked for."""
        return replace(self, decimals=decimals)

    @property
    def wording(self) -> str:
        """How a statement asks for it."""
        places = "1 decimal or more" if self.decimals == 1 else f"{self.decimals} decimals or more"
        if self.kind == "count":
            return "a whole number"
        if self.kind == "probability":
            return f"a number from 0 to 1, to {places}"
        return f"a number, to {places}" if self.decimals else "a number"

    def vet(self, value: float) -> None:
        """Refuse a value that no answer of this kind could have."""
        if self.kind == "probability" and not 0 <= value <= 1:
            raise FormError(
                "This answer is a share, so it lies between 0 and 1. "
                "If you mean a percentage, divide by 100: write 0.95 for 95%."
            )
        if self.kind == "count" and abs(value - round(value)) > 1e-9:
            raise FormError("This answer has to be a whole number.")


QUANTITY = Form("quantity", 0)  # units of stock: may be rounded up or down to whole units
MONEY = Form("amount", 0)  # may be rounded to the nearest whole unit
DECIMAL = Form("amount", 2)  # a safety factor, a time, a price, a small expected shortage
PROBABILITY = Form("probability", 2)
COUNT = Form("count", 1)  # exact; the decimal serves to recognise mistakes that give fractions


@dataclass(frozen=True)
class Band:
    """The values that one way of working can honestly end in."""

    exact: float
    low: float
    high: float
    form: Form

    @classmethod
    def around(cls, values: Sequence[float], form: Form) -> "Band":
        """The band over ``values``, of which the first is exact, good to four figures or so."""
        slack = 1e-9 + (0 if form.kind == "count" else 5e-4 * abs(values[0]))
        if form.kind == "probability":  # 0.9995 and 0.9999 are different promises
            slack = 1e-9 + 5e-4 * min(abs(values[0]), abs(1 - values[0]))
        return cls(tidy(values[0]), tidy(min(values) - slack), tidy(max(values) + slack), form)

    @cached_property
    def _rounded(self) -> dict[int, tuple[float, float]]:
        """For each number of decimals allowed, the ends of the band when rounded to it."""
        fewest = self.form.decimals
        if abs(self.exact) > 1e-9:  # keep two significant figures
            fewest = max(fewest, 1 - math.floor(math.log10(abs(self.exact))))
        ends = {d: (round(self.low, d), round(self.high, d)) for d in range(fewest, fewest + 5)}
        if self.form.kind == "quantity" and self.form.decimals == 0:
            ends[0] = (math.floor(self.low), math.ceil(self.high))
            if self.high - self.low < 1 and self.exact.is_integer():
                ends[0] = (self.exact, self.exact)
            ends[1] = (round(self.low, 1), round(self.high, 1))
        return ends

    def holds(self, value: float) -> bool:
        """Whether ``value`` is in the band, or is a sensible rounding of something in it."""
        value = tidy(value)
        return self.low <= value <= self.high or any(
            value == round(value, decimals) and low <= value <= high
            for decimals, (low, high) in self._rounded.items()
        )

    def meets(self, other: "Band") -> bool:
        """Whether some value could belong to both bands."""
        mine, theirs = (
            [band.low, band.high, *(end for ends in band._rounded.values() for end in ends)]
            for band in (self, other)
        )
        return min(mine) <= max(theirs) and min(theirs) <= max(mine)


def is_blank(answer: Any) -> bool:
    """Whether the answer is still the ``...`` that the notebook came with, or as good as."""
    if isinstance(answer, tuple | list):
        return len(answer) > 0 and all(item is Ellipsis for item in answer)
    return answer is Ellipsis or (isinstance(answer, str) and not answer.strip(". "))


def _items(answer: Any) -> list[Any] | None:
    """The contents of a list, tuple, array or pandas column; None for anything else."""
    if isinstance(answer, tuple | list):
        return list(answer)
    if hasattr(answer, "__array__") and not isinstance(answer, np.generic | type):
        return list(np.ravel(answer))
    return None


def read_number(answer: Any) -> float:
    """The answer as a finite float, or a FormError that says what it is instead."""
    if (items := _items(answer)) is not None:
        if len(items) == 1 and items[0] is not answer:
            return read_number(items[0])
        message = f"One number is needed, and this is {len(items)} values."
        if isinstance(answer, tuple):
            message += " Write decimals with a point, and thousands with no comma: 1234.5."
        elif type(answer).__name__ == "Series":
            message += " pandas averages each column apart, and np.nanmean a whole table."
        raise FormError(message)
    if isinstance(answer, str):
        raise FormError(
            "This is text, not a number. Write it like 1234.5, with no quotation marks, unit or "
            "% sign."
        )
    if isinstance(answer, bool | np.bool_):
        raise FormError("This is True or False, not a number. Look for == or < in your formula.")
    if answer is None:
        raise FormError(
            "This is None, not a number. print(...) gives None, and so does a function that "
            "ends without a return."
        )
    if not isinstance(answer, numbers.Real | Decimal):
        if hasattr(answer, "__dataclass_fields__"):
            raise FormError(
                "This is a whole table of results. Pick out the one you mean, as in "
                "result.quantity."
            )
        raise FormError(f"This is a {type(answer).__name__}, not an ordinary number.")
    try:
        value = float(answer)
    except (OverflowError, ValueError):
        value = math.inf
    if math.isnan(value):
        raise FormError(
            "This is NaN (not a number). It comes from such things as the square root of a "
            "negative number, 0 divided by 0, a quantile of a probability outside 0 to 1, or a "
            "SciPy normal curve whose standard deviation is 0. An average of values that include "
            "NaN is NaN too, unless you use np.nanmean."
        )
    if abs(value) > 1e100:
        raise FormError("This is infinite. Look for a division by 0, or a probability of 0 or 1.")
    return value


def read_numbers(answer: Any, count: int) -> tuple[float, ...]:
    """The answer as exactly ``count`` finite floats."""
    if count == 1:
        return (read_number(answer),)
    items = _items(answer)
    if items is None or len(items) != count:
        raise FormError(f"{count} numbers are needed, in the order asked, with commas between.")
    return tuple(map(read_number, items))
