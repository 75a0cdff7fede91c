"""The record of practice: how each first try went, by section of the lessons."""

from pathlib import Path

from inventory_course.files.json_record import Content, JsonRecord

FILE = "practice-progress.json"
FORMAT = 1
RECENT = 6
"""How many of a section's latest tries say how well it is known."""

Tries = dict[str, list[float]]


class Record:
    """A JSON file of the share earned on each first try, oldest first.

    Two open notebooks add to it and lose nothing. A file that cannot be used is never written
    over: ``trouble`` says why, and tries stay in memory.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = JsonRecord(path, {"format": FORMAT, "tries": {}}, _vet)

    def trouble(self) -> str:
        """Why progress is not being saved, or nothing if it is."""
        return self._file.trouble()

    def tries(self) -> Tries:
        """Every try so far."""
        return self._file.content()["tries"]

    def add(self, section: str, share: float) -> None:
        """Note one first try."""
        self._file.change(lambda content: content["tries"].setdefault(section, []).append(share))


def _vet(stored: Content) -> Content:
    tries = {key: list(map(float, row)) for key, row in stored["tries"].items()}
    if not all(0 <= share <= 1 for row in tries.values() for share in row):
        raise ValueError("A share is from 0 to 1.")
    return stored | {"tries": tries}


def weakness(shares: list[float]) -> float:
    """The estimated chance of missing the next try: 1/2 when nothing is known."""
    recent = shares[-RECENT:]
    return (len(recent) - sum(recent) + 1) / (len(recent) + 2)
