"""Marking one notebook without a gradebook, as an autograding service needs."""

import contextlib
from pathlib import Path
from typing import Any

from inventory_course.grading.marking import Marked, limits_of, mark, start_engine
from inventory_course.grading.master import Course


def mark_one(root: Path, assignment: str, notebook: dict[str, Any]) -> Marked:
    """Repair, run and mark a notebook, as ``decode_notebook`` gives it.

    It is taken to be the first notebook of the assignment in the instructor's folder ``root``.
    """
    course = Course(root, assignment)
    with contextlib.closing(start_engine(course, limits_of(course))) as engine:
        engine.check()
        return mark(engine, course.masters[0], notebook, course.companions)
