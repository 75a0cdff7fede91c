"""How a reader says that it cannot go on, and what would let it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

MAX_BYTES = 100_000_000
MAX_CELLS = 10_000_000
EXPORT_LESS = "Export fewer columns or items, or weekly totals in place of single sales."


@dataclass(frozen=True)
class Choice:
    """One way to settle a doubt: in words, and as the reader's argument."""

    meaning: str
    argument: str
    value: Any

    def __str__(self) -> str:
        return f"{self.argument}={self.value!r}"


class ReadError(ValueError):
    """A file is faulty or ambiguous. Each of ``choices``, if there are any, would settle it."""

    def __init__(self, problem: str, choices: Iterable[Choice] = ()) -> None:
        self.problem, self.choices = problem, tuple(choices)
        lines = [f"  {choice}  ({choice.meaning})" for choice in self.choices[:12]]
        if lines:
            several = len(lines) > 1
            lines.insert(0, "Settle it with one of these arguments:" if several else "Or give:")
        super().__init__("\n".join([problem, *lines]))


class NoTable(ReadError):
    """A sheet does not hold the kind of table that was asked for."""


def limit_cells(count: int, subject: str) -> None:
    """Refuse a table that a laptop could not read in reasonable time and memory."""
    if count > MAX_CELLS:
        raise ReadError(
            f"{subject} has more than {MAX_CELLS:,} cells, which is the limit. {EXPORT_LESS}"
        )


def check_option(argument: str, value: object, *allowed: str) -> None:
    if value is not None and value not in allowed:
        raise ValueError(f"{argument} must be {' or '.join(map(repr, allowed))}, not {value!r}.")


def shown(cell: object) -> str:
    """A cell as a message quotes it."""
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell).removesuffix(" 00:00:00")
    return f"'{text[:50]}…'" if len(text) > 50 else f"'{text}'"


def listed(names: Iterable[object], most: int = 5, show: Callable[[object], str] = shown) -> str:
    """The first few of ``names``, and how many more there are."""
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(show, names[:most])) + rest
