"""When a mark given by hand needs another look: it was given for something else, or cannot be."""

from math import isclose
from pathlib import Path
from typing import Any

from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.grading.gradebook.basis import Notebooks, basis_in, notebooks_in
from inventory_course.grading.gradebook.database import Book, Entry, Key, Mark
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.records import Part, Record, Terms, digest_of
from inventory_course.grading.safe_notebook import defuse
from inventory_course.messages import listed


def recall_terms(record: Record, autograded: Path) -> None:
    """Fill in what the first release, or plain nbgrader, did not record about the last grading."""
    record.worth = _worth(record) or basis_in(notebooks_in(autograded), {}).points
    record.written = record.written or _words_in(notebooks_in(autograded))


def _worth(record: Record) -> dict[str, float]:
    parts = record.result.parts if record.result else []
    return record.worth or {part.key: part.max_points for part in parts}


def _words_in(notebooks: Notebooks) -> dict[str, str]:
    digests = {}
    for notebook, cells in notebooks.items():
        for cell in cells:
            label = nbgrader_metadata(cell)
            if label.get("grade") and label.get("solution"):
                words = defuse(cell["source"]).split()
                digests[f"{notebook}/{label['grade_id']}"] = digest_of([ascii(words).encode()])
    return digests


class HandMarks:
    """Compares a submission's new grading with the terms on which its hand marks were given."""

    def __init__(self, record: Record, parts: list[Part], written: dict[str, str]) -> None:
        self.record, self.written = record, written
        self.parts = {part.key: part for part in parts}

    def needs_a_look(self, cell: Key, mark: Mark) -> bool:
        """Whether a mark by hand is in doubt. Undoing the change that raised a doubt ends it."""
        record, key = self.record, "/".join(cell)
        if key not in self.parts or (mark.needs_a_look and key not in record.marked_on):
            return mark.needs_a_look
        if not mark.needs_a_look:
            last = Terms(record.worth.get(key), mark.auto, record.written.get(key, ""))
            record.marked_on[key] = last
        then, part = record.marked_on[key], self.parts[key]
        worth = part.max_points if then.worth is None else then.worth
        if _is_repriced(mark, worth, part.max_points):
            return True
        if then.auto is not None and part.points is not None:
            scale = part.max_points / worth if worth else 1
            if not isclose(then.auto * scale, part.points, abs_tol=1e-4):
                return True
        # A digest from the first release, which ignored pictures, is the start of today's.
        return not self.written.get(key, then.answer).startswith(then.answer)

    def remember(self) -> None:
        """Make the new grading the record's last one, unless it failed."""
        if self.parts:
            self.record.written = self.written
            self.record.worth = {key: part.max_points for key, part in self.parts.items()}


def written_digests(notebooks: Notebooks) -> dict[str, str]:
    """A digest of the words of each answer that is marked by hand, and then one of its pictures.

    A task has no cell for its answer, so its digest is of all the student's cells.
    """
    digests = _words_in(notebooks)
    for notebook, cells in notebooks.items():
        for cell in cells:
            label = nbgrader_metadata(cell)
            if (key := f"{notebook}/{label.get('grade_id')}") in digests:
                digests[key] += digest_of([ascii(cell.get("attachments", {})).encode()])
            elif label.get("task"):
                work = ((c["source"].split(), c.get("attachments")) for c in cells if _is_work(c))
                digests[key] = digest_of(ascii(one).encode() for one in work)
    return digests


def _is_work(cell: dict[str, Any]) -> bool:
    return bool(nbgrader_metadata(cell).get("solution")) or cell.get("id", "").startswith("added-")


def _is_repriced(mark: Mark, then: float, now: float) -> bool:
    """No credit is still no credit when the points change, unless there were none to give."""
    return then != now and (mark.manual != 0 or then == 0)


def doubts_about(record: Record, entry: Entry, book: Book, assignment: str) -> list[str]:
    """What the instructor should be told about a submission's marks by hand."""
    doubts, worth = [], _worth(record)
    changed: dict[str, list[str]] = {}
    for cell, mark in entry.marks.items():
        key, name, most = "/".join(cell), cell[1], book.max_points[cell]
        where = (
            "in Formgrader" if cell in book.tests else f"with `inventory-course mark {assignment}`"
        )
        if (mark.extra or 0) < 0:
            doubts.append(
                f"The extra credit for {name} is {number(mark.extra)}, which takes points away. "
                "Change it in Formgrader."
            )
        if mark.manual is None:
            continue
        then = worth.get(key)
        if mark.needs_a_look and key in record.marked_on:
            then = record.marked_on[key].worth
        if then is not None and _is_repriced(mark, then, most):
            doubts.append(
                f"{name} was marked by hand as {number(mark.manual)} of {number(then)}, and is "
                f"now worth {number(most)}. The {number(mark.manual)} is kept: change it or "
                f"confirm it {where}."
            )
        elif not 0 <= mark.manual <= most:
            doubts.append(
                f"The mark given by hand for {name} is {number(mark.manual)}, which is not "
                f"between 0 and {number(most)}. Change it {where}. A bonus goes under "
                "Formgrader's extra credit."
            )
        elif mark.needs_a_look:
            changed.setdefault(where, []).append(name)
    return doubts + [
        f"The mark given by hand for {listed(names)} is kept, but the answer or its test "
        f"has changed since. Confirm it {where}."
        for where, names in changed.items()
    ]
