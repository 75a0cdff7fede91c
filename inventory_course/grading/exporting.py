"""The grades that `export` returns to an LMS: of notebooks, of a score sheet, or of the term."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.intake import (
    Roll,
    authors,
    students_on_file,
    work_on_record,
)
from inventory_course.grading.gradebook.plain_rows import spare_rows
from inventory_course.grading.gradebook.standing import current_grades
from inventory_course.grading.master import Course
from inventory_course.lms.base import Author
from inventory_course.messages import listed
from inventory_course.workspace.instructor import assignment_names, require_assignment


class Grades(NamedTuple):
    rows: list[Row]
    authors: Mapping[str, Author]
    roster: Path
    """It need not exist."""


def is_from_notebooks(root: Path, name: str) -> bool:
    """Whether the name is an assignment's, and not a score sheet's or ``term``."""
    has_paper = (root / "grades" / f"{name}-paper.csv").is_file()
    if name in assignment_names(root):
        return not has_paper or bool(students_on_file(Course(root, name)))
    if not (name == "term" or has_paper or (root / "grades" / f"{name}.csv").is_file()):
        require_assignment(root, name)
    return False


def grades_to_export(root: Path, name: str) -> Grades:
    """The grades as they stand now, and who is behind each."""
    if not is_from_notebooks(root, name):
        from inventory_course.grading.term import for_export

        return Grades(*for_export(root, name), root / "roster.csv")
    course, rows = Course(root, name), current_grades(root, name)
    if spare := spare_rows(work_on_record(course)):
        print(f"Left out, since each of these students has a later row: {listed(spare, 20)}.")
    rows = [row for row in rows if row.student not in spare]
    return Grades(rows, authors(course), root / (Roll.of(course).roster or "roster.csv"))
