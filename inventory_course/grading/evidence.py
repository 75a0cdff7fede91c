"""What a notebook's saved outputs say that the student saw. None of it ever earns a point."""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from inventory_course.grading.repair import Cell

_TITLE = re.compile(r"\*\*([✓●○◐✗!]) <span[^>]*>[^<]*</span>\.\*\*(.*)")
_SCORE = re.compile(r"(\d+(?:\.\d+)?) of (\d+(?:\.\d+)?) points?\.")
_ECHO = re.compile(r"Your answer: (.*)\.")
_STATEMENT = re.compile(r"""\.problem\(["'](\w+)["']\)""")


@dataclass(frozen=True)
class Seen:
    """The last verdict that was saved for one test."""

    share: float = 0
    is_recorded: bool = False
    """Whether a check of form alone accepted the answer."""
    answer: str = ""
    has_failed: bool = False
    """Whether the answer's cell raised an error there, or was marked wrong."""


def _outputs(cell: Cell | None) -> list[dict[str, Any]]:
    found = cell.piece.cell.get("outputs") if cell and cell.piece else None
    return [o for o in found if isinstance(o, dict)] if isinstance(found, list) else []


def _shown(cell: Cell | None, kind: str) -> Iterator[str]:
    """Each saved output of one kind. A damaged one is none."""
    for output in _outputs(cell):
        with suppress(LookupError, TypeError):
            yield "".join(output["data"][kind])


def ran_cleanly(cell: Cell | None) -> bool:
    """Whether the student ran this cell, and it raised nothing."""
    has_run = bool(cell and cell.piece and cell.piece.cell.get("execution_count"))
    return has_run and not any(output.get("output_type") == "error" for output in _outputs(cell))


def _last_number(cell: Cell) -> float | None:
    """The cell's saved result, if that is a number."""
    with suppress(IndexError, ValueError):
        return float(list(_shown(cell, "text/plain"))[-1])
    return None


def seen(test: Cell, answer: Cell | None) -> Seen:
    """The first edition has its verdict under the test, and the second under the answer."""
    texts = [*_shown(answer, "text/markdown"), *_shown(test, "text/markdown")]
    raised = any(output.get("output_type") == "error" for output in _outputs(answer))
    if verdicts := [found for text in texts if (found := _TITLE.search(text))]:
        symbol, rest = verdicts[-1].groups()
        score, echo = _SCORE.search(rest), _ECHO.search(rest)
        share = float(score[1]) / float(score[2]) if score and float(score[2]) else 0
        answered = html.unescape(re.sub("<[^>]*>", "", echo[1]))[:60] if echo else ""
        return Seen(min(share, 1), symbol == "●", answered, raised or symbol in "✗!")
    slot, piece = test.slot, test.piece
    # An ordinary test tells something only if the student had the whole of it.
    is_whole = slot and piece and piece.source.split() == slot.cell.source.split()
    points = _last_number(test)
    if slot and slot.points and points is not None and (is_whole or ".check(" in slot.given):
        return Seen(min(points / slot.points, 1))
    return Seen(float(bool(is_whole and ran_cleanly(test))), has_failed=raised)


def stories(cells: list[Cell]) -> dict[str, str]:
    """For each problem that the notebook shows, its statement as it was saved, or nothing."""
    found: dict[str, str] = {}
    for cell in cells:
        keys = _STATEMENT.findall(cell.slot.given) if cell.slot and cell.is_code else []
        saved = "\n\n".join(_shown(cell, "text/markdown"))[:100_000] if len(keys) == 1 else ""
        found |= dict.fromkeys(keys, saved)
    return found
