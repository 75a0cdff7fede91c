"""Numbers drawn from a seed, the same on every computer and in every release.

A student's laptop and the grader must agree, so nothing here uses ``random``, NumPy, ``hash`` or
floating-point arithmetic. Changing what any method returns would change released variants.
"""

import hashlib
import json
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from types import SimpleNamespace
from typing import Any, TypeVar

T = TypeVar("T")


def normalise_id(student_id: object) -> str:
    """The ID without case, spaces or invisible characters. A blank ID is ``""``."""
    if student_id is None or student_id is Ellipsis:
        return ""
    text = unicodedata.normalize("NFKC", str(student_id)).casefold()
    kept = "".join(c for c in text if not c.isspace() and unicodedata.category(c) != "Cf")
    return kept if kept.strip(".") else ""


@lru_cache(maxsize=4096)
def _grid(low: float, high: float, step: float) -> tuple[Fraction | int, Fraction | int, int]:
    """The first value and the gap, both exact, and how many values there are."""
    first, last, gap = (Fraction(f"{x:.12g}") for x in (low, high, step))
    if gap <= 0 or last < first:
        raise ValueError(f"between({low}, {high}, {step}) needs low <= high and step > 0.")
    count = (last - first) // gap + 1
    if first.denominator == gap.denominator == 1:  # ints are far quicker
        return int(first), int(gap), count
    return first, gap, count


class Numbers(SimpleNamespace):
    """The figures of one variant, by name: ``p.price``."""

    def but(self, **changes: Any) -> "Numbers":
        """The same figures with some replaced, as in ``p.but(salvage=0)``."""
        return Numbers(**{**vars(self), **changes})


class Draw:
    """A stream of choices fixed by its seed: SHA-256 of the seed and a counter."""

    def __init__(self, *seed: str | int) -> None:
        self._seed = json.dumps(seed)
        self._count = 0

    def _below(self, limit: int) -> int:
        self._count += 1
        digest = hashlib.sha256(f"{self._seed}{self._count}".encode()).digest()
        return int.from_bytes(digest, "big") % limit

    def between(self, low: float, high: float, step: float = 1) -> Any:
        """One of low, low + step, ... up to high: an int if low and step are ints."""
        first, gap, count = _grid(low, high, step)
        value = first + gap * self._below(count)
        return int(value) if isinstance(low, int) and isinstance(step, int) else float(value)

    def choice(self, options: Sequence[T]) -> T:
        """One of the options."""
        return options[self._below(len(options))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """The items in a drawn order."""
        left = list(items)
        return [left.pop(self._below(len(left))) for _ in range(len(left))]

    def bell(self, mean: float, sd: float) -> int:
        """A whole number, never negative, that is very nearly normal: for demand histories."""
        z = Fraction(sum(self._below(10_001) for _ in range(12)), 10_000) - 6
        return max(0, round(Fraction(f"{mean:.12g}") + Fraction(f"{sd:.12g}") * z))
