"""From the instructor's folder to the term's totals."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.grading.classlist import SETTINGS, ClassList, Student, class_list
from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.records import exclusively
from inventory_course.grading.term.notebooks import graded_courses, notebook_scores
from inventory_course.grading.term.scores import Assignment
from inventory_course.grading.term.settings import read_settings, template
from inventory_course.grading.term.sheets import score_sheets
from inventory_course.grading.term.summary import summary
from inventory_course.grading.term.term_file import OWN_COLUMNS, table_of, write_table
from inventory_course.grading.term.totals import Term, Total, percent, score_of
from inventory_course.lms.base import Author
from inventory_course.lms.people import NUMBERED_AFRESH
from inventory_course.messages import CourseError, listed, natural_order
from inventory_course.workspace.instructor import assignment_names

Say = Callable[[str], None]


def write_term(root: Path, say: Say = print) -> list[Total]:
    """Write ``grades/term.csv``, and the settings file if there is none."""
    with exclusively(root):
        term = _read_term(root, say)
        totals = term.totals()
        for line in write_table(root, table_of(term, totals)):
            say(line)
    say(f"Wrote {root / 'grades' / 'term.csv'}.")
    say("\n".join(summary(term, totals)))
    if not (root / SETTINGS).exists():
        text = template(list(term.assignments), totals[0].student.key)
        write_file(root / SETTINGS, text.encode(errors="replace"))
        say(f"To set weights, drops, a late policy or extensions, edit {root / SETTINGS}.")
    return totals


def for_export(root: Path, name: str, say: Say = print) -> tuple[list[Row], dict[str, Author]]:
    """A row for each person, of ``term`` or of a score sheet, and who each is to an LMS."""
    if name == "term":
        totals = write_term(root, say)
        return list(map(_row_of_term, totals)), _authors([total.student for total in totals])
    graded = [course.assignment for course in graded_courses(root)]
    sheets = {sheet.name: sheet for sheet in score_sheets(root / "grades", graded, [])}
    sheet = sheets.get(name) or sheets.get(name.removesuffix("-paper"))
    if sheet is None:
        choices = listed([*graded, *sheets, "term"], 20)
        raise CourseError(f"There are no scores called “{name}”. Choose from: {choices}.")
    out_of = sheet.out_of
    if out_of is None:
        raise CourseError(f"{sheet.file} needs a max_score column, with a number.")
    students = [s for s in _people(root, sheets).students if s.person or sheet.name in s.rows]
    rows = []
    for student in students:
        score = score_of(student, sheet)
        points = None
        if score.points is not None and score.out_of:
            points = float(score.points * out_of / score.out_of)
        status = "review" if score.doubt or student.doubts else "graded"
        rows.append(Row(student.key, points, float(out_of), None, 0, status, name=student.name))
    return rows, _authors(students)


def _read_term(root: Path, say: Say) -> Term:
    names, remarks = assignment_names(root), list[str]()
    courses = graded_courses(root)
    graded = [course.assignment for course in courses]
    sheets = score_sheets(root / "grades", graded, remarks)
    for name in (*graded, *(sheet.name for sheet in sheets)):
        if name.casefold() in ("term", *OWN_COLUMNS):
            raise CourseError(f"grades/term.csv needs the name “{name}”. Rename that assignment.")
    found = {name: Assignment(name) for name in names} | {sheet.name: sheet for sheet in sheets}
    settings = read_settings(root / SETTINGS, found)
    if not (graded or any(sheet.has_scores for sheet in sheets)):
        mend = (
            "Nothing has scores yet. Run inventory-course grade NAME DOWNLOAD, or type scores "
            "into grades/NAME.csv under the titles student,score,max_score."
        )
        raise CourseError("\n".join([*remarks, mend]))
    found |= {one.name: one for one in notebook_scores(courses, remarks)}
    assignments = {name: found[name] for name in sorted(found, key=natural_order)}
    people = _people(root, assignments)
    for remark in (*remarks, *people.remarks):
        say(remark)
    term = Term(people, assignments, settings)
    if waiting := [name for name in assignments if name not in term.assignments]:
        say(f"Not graded yet, and not counted: {listed(waiting, 12)}.")
    return term


def _people(root: Path, assignments: Mapping[str, Assignment]) -> ClassList:
    rows = {name: [score.author for score in a.scores.values()] for name, a in assignments.items()}
    return class_list(root, rows, strict=True)


def _row_of_term(total: Total) -> Row:
    score = None if total.total is None else float(percent(total.total))
    status = "graded" if total.status == "complete" else "review"
    return Row(total.student.key, score, 100, None, 0, status, name=total.student.name)


def _authors(students: list[Student]) -> dict[str, Author]:
    return {student.key: _author(student) for student in students}


def _author(student: Student) -> Author:
    author, person = Author(student.key, student.name, student.lms_ids), student.person
    if person is None:
        return author
    passing = {person.lms_ids.get(lms) for lms in NUMBERED_AFRESH}
    lasting = [text for text in person.identifiers if text.split()[-1] not in passing]
    return replace(author, student_id=person.student_id, listed_as=lasting)
