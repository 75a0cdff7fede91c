"""Wording that the commands' messages share."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int = 3) -> str:
    """Up to ``most`` names in full, and a count of the rest."""
    names = list(names)
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest} more" if rest > 0 else "")
