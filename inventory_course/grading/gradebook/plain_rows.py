"""Rows that an earlier release made of a Brightspace download, which it took for a plain folder.

It gave each attempt a row, under the attempt's whole name. Those rows hold marks, so they all keep
their keys. Of one student's rows, the latest with a notebook is taken for the student's own.
"""

from collections import defaultdict
from dataclasses import replace

from inventory_course.grading.gradebook.records import HandedIn
from inventory_course.lms.base import Item, Owner
from inventory_course.lms.brightspace import Brightspace


def with_owners(on_file: dict[str, HandedIn]) -> dict[str, HandedIn]:
    """The work of each student's own row, with the name and id that the row's key holds."""
    return {
        own: replace(
            on_file[own],
            name=owner.name,
            lms_ids={owner.lms: owner.lms_id},
            attempt=owner.attempt,
            folder=owner.folder,
        )
        for own, *_ in _rows_by_user(on_file)
        if (owner := _owner(own, on_file[own]))
    }


def spare_rows(on_file: dict[str, HandedIn]) -> list[str]:
    """The rows that count for nobody, since another row is the student's own."""
    return [student for _, *others in _rows_by_user(on_file) for student in others]


def doubts_about_rows(on_file: dict[str, HandedIn]) -> dict[str, str]:
    """What to say on each row of a student who has several."""
    doubts = {}
    for own, *others in _rows_by_user(on_file):
        if others:
            doubts[own] = (
                "An earlier release gave this student several rows. This one has the latest "
                "notebook, and is exported. Marks that you gave on another row stay there."
            )
        doubts |= dict.fromkeys(others, f"This row is not exported. The student's row is {own}.")
    return doubts


def _rows_by_user(on_file: dict[str, HandedIn]) -> list[list[str]]:
    """Each student's rows, the student's own first."""
    ranked = defaultdict(list)
    for student, work in on_file.items():
        if owner := _owner(student, work):
            ranked[owner.lms_id].append((False, bool(work.notebooks), owner.attempt, student))
        elif user := work.lms_ids.get(Brightspace.key):
            ranked[user].append((True, True, work.attempt, student))
    return [[student for *_, student in sorted(rows, reverse=True)] for rows in ranked.values()]


def _owner(student: str, work: HandedIn) -> Owner | None:
    """A key that was too long was cut short, and kept whole as the name."""
    if work.lms_ids:
        return None
    name = work.name or student
    return Brightspace().owners([Item(name, False, str, str)]).get(name)
