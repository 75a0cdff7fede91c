"""The learner's progress record: how each first try went, by section of the lessons."""

import json
import os
from pathlib import Path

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
        cause = self._read()[1] or "cannot be written" * bool(self._unsaved)
        return cause and f"Your progress is not being saved: {self.path.name} {cause}."

    def tries(self) -> Tries:
        """Every try so far."""
        stored = self._read()[0]
        keys = {**stored, **self._unsaved}
        return {key: stored.get(key, []) + self._unsaved.get(key, []) for key in keys}

    def add(self, section: str, share: float) -> None:
        """Note one first try."""
        self._unsaved.setdefault(section, []).append(share)
        if self._read()[1]:
            return
        text = json.dumps({"format": FORMAT, "tries": self.tries()})
        partial = self.path.with_name(f".{self.path.name}.{os.getpid()}")
        try:
            partial.write_text(text + "\n", encoding="utf-8")
            partial.replace(self.path)
        except OSError:
            return
        self._unsaved = {}


def weakness(shares: list[float]) -> float:
    """The estimated chance of missing the next try: 1/2 when nothing is known."""
    recent = shares[-RECENT:]
    return (len(recent) - sum(recent) + 1) / (len(recent) + 2)
