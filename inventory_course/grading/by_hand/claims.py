"""Which answer each open page is at, so that no two markers are given the same one.

It is a file, so that it holds between processes. No mark depends on it: a save is checked anyway.
"""

import time
from pathlib import Path

from inventory_course.grading.gradebook import records

LAPSE_SECONDS = 180
"""A page renews its claim while it is open. A browser may let a hidden tab do so once a minute."""


class Claims:
    """To be read and changed under one lock."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "markers.json"
        stored = records.load(self._path).get("markers", {})
        self._markers = {
            marker: claim
            for marker, claim in stored.items()
            if abs(time.time() - claim["renewed"]) < LAPSE_SECONDS
        }

    def of_others(self, marker: str, question: str) -> set[str]:
        """The answers to a question that other pages are showing."""
        others = (claim for other, claim in self._markers.items() if other != marker)
        return {claim["answer"] for claim in others if claim["question"] == question}

    def take(self, marker: str, question: str, answer: str) -> None:
        self._markers[marker] = {"question": question, "answer": answer, "renewed": time.time()}
        records.save(self._path, {"markers": self._markers})

    def release(self, marker: str) -> None:
        if self._markers.pop(marker, None):
            records.save(self._path, {"markers": self._markers})
