"""Each student's grade as it stands now: from the gradebook, the records and the grades file."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from inventory_course.grading.gradebook.database import Book, Entry, open_gradebook
from inventory_course.grading.gradebook.grade_file import Row, update_file
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.intake import Roll, folder_digest, students_on_file
from inventory_course.grading.gradebook.records import Record, Records, exclusively
from inventory_course.grading.master import Course
from inventory_course.messages import CourseError, listed


@dataclass
class Standing:
    """The class's grades, and the gradebook entries that they were worked from."""

    rows: list[Row]
    entries: dict[str, Entry]
    remarks: list[str]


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
    roll, records, entries = Roll.of(course), Records(course.state), book.entries()
    students = {*entries, *students_on_file(course)}
    if not students:
        raise CourseError(
            f"Nothing has been handed in for {course.assignment} yet. Give the LMS's download: "
            f"inventory-course grade {course.assignment} submissions.zip"
        )
    full = sum(book.max_points.values())
    automatic = sum(book.max_points[key] for key in book.tests)
    rows = []
    for student in sorted(students | set(roll.missing), key=str.casefold):
        row = Row(student, None, full, None, automatic, "missing", name=roll.names.get(student, ""))
        if student in students:
            _fill_row(row, course, book, records.get(student), entries.get(student, Entry()), roll)
        else:
            row.note = f"Nothing handed in by {row.name}." if row.name else "Nothing handed in."
        rows.append(row)
    return Standing(rows, entries, update_file(course, rows))


def _why_no_score(course: Course, record: Record, roll: Roll) -> str:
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
    return result.failure


def _fill_row(
    row: Row, course: Course, book: Book, record: Record, entry: Entry, roll: Roll
) -> None:
    work, result, marks = record.handed_in, record.result, entry.marks
    row.version = work.filed
    doubts = [*work.flags, *roll.flags.get(row.student, [])]
    repairs, notes = list(work.repairs), [*work.notes, *roll.lateness(work)]
    tests = [mark for key, mark in marks.items() if key in book.tests]
    problem = _why_no_score(course, record, roll)
    if not problem and (not marks or any(mark.points is None for mark in tests)):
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
        stale = [name for (_, name), m in marks.items() if m.needs_a_look and m.manual is not None]
        row.unmarked = len(waiting)
        if waiting:
            notes.append(f"Not yet marked by hand, and not in the score: {listed(waiting)}.")
        if stale:
            doubts.append(
                f"The mark given by hand for {listed(stale)} is kept, but the answer or its test "
                "has changed since. Confirm it in Formgrader."
            )
        if entry.penalty:
            notes.append(f"Less a late penalty of {number(entry.penalty)}.")
    row.status = "review" if doubts else "repaired" if repairs else "graded"
    row.reason = " ".join(doubts)
    row.note = " ".join([*doubts, *repairs, *notes])
