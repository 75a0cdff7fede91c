"""The scores of the assignments that were graded from notebooks, with the latest marks by hand."""

from collections import Counter
from contextlib import suppress
from datetime import datetime
from fractions import Fraction
from pathlib import Path

from inventory_course.grading.classlist.names import spellings
from inventory_course.grading.gradebook.database import open_gradebook
from inventory_course.grading.gradebook.grade_file import Row, grades_path
from inventory_course.grading.gradebook.intake import Roll, students_on_file
from inventory_course.grading.gradebook.plain_rows import spare_rows
from inventory_course.grading.gradebook.records import HandedIn, Records
from inventory_course.grading.gradebook.standing import take_standing
from inventory_course.grading.master import Course
from inventory_course.grading.term.scores import Assignment, Score, exact
from inventory_course.lms.base import Author
from inventory_course.lms.roster import Roster, read_roster
from inventory_course.lms.systems import SYSTEMS
from inventory_course.lms.written_time import read_time
from inventory_course.messages import CourseError
from inventory_course.workspace.instructor import assignment_names


def graded_courses(root: Path) -> list[Course]:
    """The assignments for which work has come in, unless their scores are only a typed sheet."""
    found = []
    for course in (Course(root, name) for name in assignment_names(root)):
        has_file = grades_path(course).is_file()
        if (course.state / "grade-file.json").is_file() or (
            students_on_file(course) and not has_file
        ):
            found.append(course)
    return found


def notebook_scores(courses: list[Course], remarks: list[str]) -> list[Assignment]:
    """Each grades file is brought up to date, so the caller holds the course's lock."""
    rolls = [Roll.of(course) for course in courses]
    uses = Counter(["roster.csv", *(roll.roster for roll in rolls)])
    found = []
    for course, roll in zip(courses, rolls, strict=True):
        with open_gradebook(course) as book:
            standing = take_standing(course, book)
        name, records, own_sheet = course.assignment, Records(course.state), None
        remarks += [f"{name}: {remark}" for remark in standing.remarks]
        if roll.roster and uses[roll.roster] == 1:
            with suppress(CourseError):  # The class list reports it.
                own_sheet = read_roster(course.root / roll.roster)
        due = datetime.fromisoformat(roll.due) if roll.due else None
        assignment = Assignment(name, f"grades/{name}.csv", from_notebooks=True, due=due)
        works = {row.student: records.handed_in(row.student) for row in standing.rows}
        spare = spare_rows(works)
        for row in (row for row in standing.rows if row.student not in spare):
            work = works[row.student]
            score = assignment.scores[row.student] = _score(row, assignment.file)
            score.handed_in = _time_in_download(work) or _time_in_sheet(work, own_sheet)
            if work.late or any(SYSTEMS[lms].marks_late for lms in work.lms_ids):
                score.marked_late = work.late
            entry = standing.entries.get(row.student)
            if entry and (entry.penalty or (standing.takes_penalties and work.submitted_at)):
                score.nbgrader_penalty = entry.penalty
        found.append(assignment)
    return found


def _score(row: Row, file: str) -> Score:
    author, out_of = Author(row.student, row.name), exact(row.max_score)
    if row.score is None and row.status == "missing":
        return Score(author, Fraction(0), out_of, "missing")
    if row.score is None:
        doubt = f"no score yet. {row.reason or f'See {file}.'}"
        return Score(author, None, out_of, "unknown", doubt)
    score = Score(author, exact(row.score), out_of, "scored", "", row.unmarked, row.overridden)
    if row.status == "review":
        score.doubt = f"under review. {row.reason or f'See {file}.'}"
    return score


def _time_in_download(work: HandedIn) -> datetime | None:
    if not work.submitted_at:
        return None
    moment = datetime.fromisoformat(work.submitted_at)
    if not work.lms_ids:
        return moment
    # A file's name shows the LMS's clock. The attempt keeps that reading, wherever we are now.
    try:
        return datetime.strptime(str(work.attempt)[:12].rjust(12), "%Y%m%d%H%M")
    except ValueError:
        return moment.astimezone().replace(tzinfo=None)


def _time_in_sheet(work: HandedIn, roster: Roster | None) -> datetime | None:
    """From Moodle's grading worksheet, where that was this assignment's own roster."""
    if roster is None:
        return None
    people = roster.team(work.name) or [
        person
        for lms, number in work.lms_ids.items()
        if (person := roster.by_id(number, lms)) and spellings(person.name) & spellings(work.name)
    ]
    column = roster.sheet.column("last modified (submission)")
    times = (read_time(roster.sheet.get(roster.sheet.rows[p.row], column)) for p in people)
    return max(filter(None, times), default=None)
