"""The learner's progress record: how each first try went, by section of the lessons."""

import json
from contextlib import suppress
from pathlib import Path

from inventory_course.files.atomic import write_file

FORMAT = 1
RECENT = 6
"""How many of a section's latest tries say how well it is known."""

Tries = dict[str, list[float]]


class Record:
    """A JSON file of the share earned on each first try, oldest first.

    It is read afresh for each use, so two open notebooks add to it and lose nothing. A file that
    cannot be used is never written over: ``trouble`` says why, and tries stay in memory.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._unsaved: Tries = {}

    def _read(self) -> tuple[Tries, str]:
        """The stored tries, and what is wrong with the file if there are none to be had."""
        try:
            content = json.loads(self.path.read_bytes())
            if content["format"] > FORMAT:
                return {}, "comes from a newer release of the course. Upgrade to use it"
            stored = {key: list(map(float, row)) for key, row in content["tries"].items()}
            if all(0 <= share <= 1 for row in stored.values() for share in row):
                return stored, ""
        except FileNotFoundError:
            return {}, ""
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            pass
        return {}, "cannot be read. Rename or delete it to begin a new record"

    def trouble(self) -> str:
        """Why progress is not being saved, or nothing if it is."""
        _, fault = self._read()
        if self._unsaved and not fault:
            fault = "cannot be written"
        return f"Your progress is not being saved: {self.path.name} {fault}." if fault else ""

    def tries(self) -> Tries:
        """Every try so far."""
        tries, _ = self._read()
        for section, shares in self._unsaved.items():
            tries.setdefault(section, []).extend(shares)
        return tries

    def add(self, section: str, share: float) -> None:
        """Note one first try. A folder that is missing is not made."""
        self._unsaved.setdefault(section, []).append(share)
        _, fault = self._read()
        if not fault and self.path.parent.is_dir():
            text = json.dumps({"format": FORMAT, "tries": self.tries()}) + "\n"
            with suppress(OSError):
                write_file(self.path, text.encode())
                self._unsaved = {}


def weakness(shares: list[float]) -> float:
    """The estimated chance of missing the next try: 1/2 when nothing is known."""
    recent = shares[-RECENT:]
    return (len(recent) - sum(recent) + 1) / (len(recent) + 2)
