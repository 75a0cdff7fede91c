"""What the commands say: the error that a user can mend, and lists of names."""

from collections.abc import Iterable


class CourseError(Exception):
    """A mistake in what the user asked for. The message names the cause and the mend."""


def listed(names: Iterable[str], most: int = 3) -> str:
    """Up to ``most`` names in full, and a count of the rest."""
    names = list(names)
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest} more" if rest > 0 else "")
