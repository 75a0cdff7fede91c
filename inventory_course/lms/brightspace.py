"""Brightspace, by D2L. A student's id is the user's number, and an attempt is known by its time.

An attempt comes as ``USER-ASSIGNMENT - NAME - TIME``, which is a folder or begins a file's name.
Brightspace's sheet does not hold that number, so work is matched to it by name.
"""

import os
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from inventory_course.files.sheet import Sheet
from inventory_course.lms.base import LMS, Author, Item, NewSheet, Owner, Person, is_team_name
from inventory_course.lms.written_time import read_time
from inventory_course.messages import CourseError

_SEPARATOR = " - "
_LAST_TITLE = "End-of-Line Indicator"
# In any language, a time has six digits or more, in several groups, and holds no separator.
_NO_DIGIT = r"(?:(?! ?- )\D)"
_TIME = rf"(?={_NO_DIGIT}*+\d++{_NO_DIGIT}++\d)(?:{_NO_DIGIT}*+\d){{6,}}+{_NO_DIGIT}*+"
_UNREAD = "Brightspace's time “{}” could not be read, so it is not known whether this is late."
_UNORDERED = (
    "There are {} attempts, and their times could not be read. Check that the latest was graded."
)


class _Attempt(NamedTuple):
    user: str
    name: str
    time: str
    at: datetime | None
    folder: str
    own_name: str


class Brightspace(LMS):
    key = "brightspace"
    name = "Brightspace"
    file_name = re.compile(
        rf"(?P<user>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>{_TIME})(?: - (?P<own>.*))?"
    )
    has_student_folders = True
    id_titles = ("brightspace id",)
    sheet_lacks_id = True
    grade_title = re.compile(r"(?P<title>.*) Points Grade(?: *<.*>)?", re.I)
    import_advice = (
        "If the grade item belongs to an assignment, Brightspace publishes the grades as it "
        "imports them. It cuts a score to the item's maximum, unless “Can Exceed” is set."
    )
    takes_feedback = True

    def owners(self, items: list[Item]) -> dict[str, Owner]:
        found = {item.name: one for item in items if (one := self._attempt(item.name))}
        by_user = defaultdict(list)
        for one in found.values():
            by_user[one.user].append(one)
        return {name: self._owner(one, by_user[one.user]) for name, one in found.items()}

    def _attempt(self, filename: str) -> _Attempt | None:
        """The name and the file's own may both hold the separator, and digits."""
        if not (m := self.file_name.fullmatch(filename)):
            return None
        name, time, *rest = m["name"], m["time"], *filter(None, (m["own"] or "").split(_SEPARATOR))
        while not read_time(time) and any(map(read_time, rest)):
            name, time = f"{name}{_SEPARATOR}{time}", rest.pop(0)
        folder = filename[: filename.index(time, m.start("time")) + len(time)]
        own_name = filename[len(folder) :].removeprefix(_SEPARATOR)
        return _Attempt(m["user"], name.strip(), time, read_time(time), folder, own_name)

    def _owner(self, one: _Attempt, attempts: list[_Attempt]) -> Owner:
        # A group's attempts may each name the member who handed it in, after the group.
        shared = os.path.commonprefix([other.name.split(_SEPARATOR) for other in attempts])
        name = _SEPARATOR.join(shared) or one.name
        times = {other.time: other.at for other in attempts}
        is_unordered = len(times) > 1 and None in times.values()
        return Owner(
            student=f"{name}_{one.user}",
            name=name,
            lms=self.key,
            lms_id=one.user,
            attempt=int(f"{one.at:%Y%m%d%H%M}") if one.at else 0,
            submitted_at=one.at,
            own_name=one.own_name,
            folder=one.folder,
            notes=() if one.at else (_UNREAD.format(one.time),),
            flags=(_UNORDERED.format(len(times)),) if is_unordered else (),
        )

    def is_receipt(self, name: str) -> bool:
        """The page that lists the download."""
        return re.fullmatch(r"(?i)index(?: ?\(\d+\))?\.html?", name) is not None

    def wrote(self, sheet: Sheet) -> bool:
        has_title = sheet.column(_LAST_TITLE, "org defined id") is not None
        return has_title or bool(self.grade_titles(sheet))

    def read_person(self, sheet: Sheet, usual: Person) -> Person:
        """A ``#`` before each id keeps a spreadsheet from taking it for a number."""
        identifiers = tuple(text.removeprefix("#") for text in usual.identifiers)
        student_id = usual.student_id.removeprefix("#")
        return replace(usual, identifiers=identifiers, student_id=student_id)

    def team_without_members(self, name: str) -> str:
        if not is_team_name(name):
            return ""
        return (
            "This looks like a group's work, and the download does not name the members. "
            "Give the roster a column called group, with each student's group."
        )

    def grade_columns(self, sheet: Sheet, assignment: str, wanted: str | None) -> list[int]:
        if self.grade_titles(sheet) and sheet.column(_LAST_TITLE) is None:
            raise CourseError(
                f"{sheet.path} lacks the column “{_LAST_TITLE}”, which Brightspace's import needs. "
                "Export the grades again, and use that file as it is."
            )
        return super().grade_columns(sheet, assignment, wanted)

    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        m = re.search(r"(?i)MaxPoints: *(\d[\d.,]*)", sheet.header[column])
        return m[1] if m else ""

    def columns_to_drop(self, sheet: Sheet, column: int) -> set[int]:
        """D2L says to import no names, email addresses or other details."""
        kept = {column, *map(sheet.column, ("org defined id", "username", _LAST_TITLE))}
        return set(range(len(sheet.header))) - kept

    def new_sheet(self, assignment: str, out_of: str, students: Mapping[str, Author]) -> NewSheet:
        """Only a key that may be a username will do, as from a folder of ``USERNAME.ipynb``."""
        rows = {
            student: [f"#{student}"]
            for student, author in students.items()
            if (author.id_is_guess or not author.lms_ids) and " " not in student
        }
        return _sheet(["Username"], rows, assignment, out_of, "Each `student` went in as Username.")

    def sheet_from_roster(
        self, assignment: str, out_of: str, roster: Sheet, people: Mapping[str, Person]
    ) -> NewSheet | None:
        named = {
            "OrgDefinedId": roster.column("org defined id"),
            "Username": roster.column("username", "login", "login id", "netid"),
        }
        likely = {
            "OrgDefinedId": roster.column("student id", "student number", "id number", "id"),
            "Username": roster.column("student"),
        }
        columns = {title: column for title, column in named.items() if column is not None}
        columns = columns or dict([(t, c) for t, c in likely.items() if c is not None][:1])
        if not columns:
            return None
        rows = {}
        for label, person in people.items():
            ids = [roster.get(roster.rows[person.row], c).lstrip("#") for c in columns.values()]
            if any(text in person.identifiers for text in ids):
                rows[label] = [f"#{text}" if text in person.identifiers else "" for text in ids]
        sources = (f"“{roster.header[column]}” as {title}" for title, column in columns.items())
        remark = f"From {roster.path.name}, took {' and '.join(sources)}."
        return _sheet(list(columns), rows, assignment, out_of, remark)

    def feedback_name(self, owner: Owner, assignment: str) -> str | None:
        return f"{owner.folder}/{assignment}-feedback.html" if owner.folder else None


def _sheet(
    titles: list[str], rows: dict[str, list[str]], assignment: str, out_of: str, remark: str
) -> NewSheet:
    header = [*titles, f"{assignment} Points Grade <Numeric MaxPoints:{out_of}>", _LAST_TITLE]
    remark += f" Unless a grade item is called {assignment}, the import offers to make one."
    return NewSheet([header], rows, remark, after_score=("#",))
