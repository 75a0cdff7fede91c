"""The example calls of a function with many arguments, written as a table."""

from collections.abc import Sequence


def calls(names: Sequence[str], *rows: Sequence[float]) -> list[dict[str, float]]:
    """Each row of values, as arguments by name."""
    return [dict(zip(names, row, strict=True)) for row in rows]
