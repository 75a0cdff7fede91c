"""Who gets a paper."""

from collections import Counter
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from inventory_course.grading.classlist import class_list
from inventory_course.lms.base import Person
from inventory_course.lms.roster import read_roster
from inventory_course.messages import CourseError
from inventory_course.papers.dealing import Copy
from inventory_course.papers.folder import Record

VERSIONS = 4


class Sitting(NamedTuple):
    """The papers to print, the students who are known, and remarks on the roster."""

    copies: list[Copy]
    students: list[Copy]
    remarks: list[str]


def who_sits(root: Path, record: Record) -> Sitting:
    """By the roster that was given, or else roster.csv, or else one that grading was given."""
    path = root / (record.roster or "roster.csv")
    if record.roster or path.is_file():
        roster = read_roster(path)
        people, others, remarks = roster.people, [], roster.remarks()
    else:
        known = class_list(root)
        people = [student.person for student in known.students if student.person]
        others = [Copy(student.key, student.name) for student in known.students]
        remarks = known.remarks
    students = [_copy_for(person, record) for person in people]
    for identity, times in Counter(copy.identity for copy in students).items():
        if times > 1:
            raise CourseError(
                f"The roster has {times} rows for the {identity}. Give each student one row, and "
                "an ID of their own."
            )
    if students and not record.versions:
        return Sitting(students, students, remarks)
    lettered = [Copy(letter=letter) for letter in ascii_uppercase[: record.versions or VERSIONS]]
    return Sitting(lettered, students or others, remarks)


def _copy_for(person: Person, record: Record) -> Copy:
    """A later roster may put another of a student's IDs first. Their paper stays the same."""
    known = (text for text in person.identifiers if Copy(text).identity in record.papers)
    student = next(known, person.label)
    return Copy(student, person.name, person.student_id or (student if person.identifiers else ""))
