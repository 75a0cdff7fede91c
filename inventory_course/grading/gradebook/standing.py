"""Each student's grade as it stands now: from the gradebook, the records and the grades file."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from inventory_course.grading.gradebook.basis import basis_then, instructor_s_changes, solution_now
from inventory_course.grading.gradebook.database import Book, Entry, open_gradebook
from inventory_course.grading.gradebook.grade_file import Row, update_file
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.hand_marks import doubts_about
from inventory_course.grading.gradebook.intake import Roll, folder_digest, students_on_file
from inventory_course.grading.gradebook.late_penalties import LatePenalties
from inventory_course.grading.gradebook.records import Record, Records, exclusively
from inventory_course.grading.master import Course
from inventory_course.messages import CourseError, listed


@dataclass
class Standing:
    """The class's grades, and the gradebook entries that they were worked from."""

    rows: list[Row]
    entries: dict[str, Entry]
    remarks: list[str]
    takes_penalties: bool = False
    """Whether nbgrader's late penalty is in force for work that has a time."""


def current_grades(root: Path, assignment: str, say: Callable[[str], None] = print) -> list[Row]:
    """The grades with the latest marks by hand. ``grades/ASSIGNMENT.csv`` is brought up to date."""
    course = Course(root, assignment)
    with exclusively(root), open_gradebook(course) as book:
        standing = take_standing(course, book)
    for remark in standing.remarks:
        say(remark)
    return standing.rows


def take_standing(course: Course, book: Book) -> Standing:
    """Work out every row, and write the grades file."""
    roll, records = Roll.of(course), Records(course.state)
    late = LatePenalties(course, book.gradebook, roll)
    late.apply()
    entries = book.entries()
    students = {*entries, *students_on_file(course)}
    if not students:
        raise CourseError(
            f"Nothing has been handed in for {course.assignment} yet. Give the LMS's download: "
            f"inventory-course grade {course.assignment} submissions.zip"
        )
    full = sum(book.max_points.values())
    automatic = sum(book.max_points[key] for key in book.tests)
    rows, solution = [], solution_now(course)
    edits: dict[str, None] = {}
    for student in sorted(students | set(roll.missing), key=str.casefold):
        row = Row(student, None, full, None, automatic, "missing", name=roll.names.get(student, ""))
        if student in students:
            record = records.get(student)
            _fill_row(row, course, book, record, entries.get(student, Entry()), roll, late)
            # The solution may have been edited since the last `grade`.
            if record.is_current(roll.tests) and record.handed_in.notebooks:
                changes = instructor_s_changes(basis_then(course, record), solution)
                _flag_if_out_of_date(row, changes)
                edits |= dict.fromkeys(changes)
        else:
            row.note = f"Nothing handed in by {row.name}." if row.name else "Nothing handed in."
        rows.append(row)
    remarks = [*late.remarks(), *update_file(course, rows)]
    if edits:
        remarks.append(
            f"The scores are OUT OF DATE: since they were worked out, {listed(edits)}. "
            f"Run: inventory-course grade {course.assignment}"
        )
    return Standing(rows, entries, remarks, late.in_force)


def _flag_if_out_of_date(row: Row, changes: list[str]) -> None:
    if changes and row.score is not None:
        doubt = f"Grade again: since this was graded, {listed(changes)}."
        row.status = "review"
        row.reason, row.note = f"{doubt} {row.reason}".strip(), f"{doubt} {row.note}".strip()


def _why_no_score(course: Course, book: Book, record: Record, roll: Roll) -> str:
    """Why the gradebook's marks, if any, are not those of this work under these tests."""
    result, student = record.result, record.student
    again = f"Run: inventory-course grade {course.assignment}"
    autograded = folder_digest(course, "autograded", student)
    if autograded and autograded != (result.autograded if result else ""):
        # Plain nbgrader has graded it since. A record without a result is from a run cut short.
        return "" if result or not record.handed_in.filed else f"Not graded yet. {again}"
    if result is None:
        return f"Not graded yet. {again}"
    filed = folder_digest(course, "submitted", student) or result.filed
    if filed != result.filed or not record.is_current(roll.tests):
        return f"The work or the tests have changed since it was graded. {again}"
    # A release brings the gradebook's cells and points up to date, but not its marks.
    worth = {(part.notebook, part.name): part.max_points for part in result.parts}
    if not result.failure and worth != book.max_points:
        return f"The questions or their points have changed since it was graded. {again}"
    return result.failure


def _fill_row(
    row: Row,
    course: Course,
    book: Book,
    record: Record,
    entry: Entry,
    roll: Roll,
    late: LatePenalties,
) -> None:
    work, result, marks = record.handed_in, record.result, entry.marks
    row.version = work.filed
    late_doubts, late_notes = late.not_applied(work)
    doubts = [*work.flags, *roll.flags.get(row.student, []), *late_doubts]
    notes = [*work.notes, *roll.notes.get(row.student, []), *roll.lateness(work), *late_notes]
    repairs = list(work.repairs)
    tests = [mark for key, mark in marks.items() if key in book.tests]
    problem = _why_no_score(course, book, record, roll)
    unmarked = (book.max_points and not marks) or any(mark.points is None for mark in tests)
    if unmarked and not problem:
        problem = f"The gradebook has no marks. Run: inventory-course grade {course.assignment}"
    if problem:
        doubts.insert(0, problem)
    else:
        if result:
            doubts += result.doubts
            repairs += result.repairs
        row.score = round(sum(mark.points or 0 for mark in marks.values()) - entry.penalty, 6)
        row.auto_score = round(sum(mark.auto or 0 for mark in tests), 6)
        waiting = [name for (_, name), mark in marks.items() if mark.points is None]
        row.unmarked = len(waiting)
        if waiting:
            notes.append(f"Not yet marked by hand, and not in the score: {listed(waiting)}.")
        doubts += doubts_about(record, entry, book, course.assignment)
        if entry.penalty:
            notes.append(f"Less a late penalty of {number(entry.penalty)}.")
    row.status = "review" if doubts else "repaired" if repairs else "graded"
    row.reason = " ".join(doubts)
    row.note = " ".join([*doubts, *repairs, *notes])
