"""Canvas. A student's id is the user's number. A download holds only the current attempt.

A group's work comes once, under the group's name and the id of one member. Canvas gives that
member's grade and comments to the whole group.
"""

import re
import statistics
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from inventory_course.files.sheet import Sheet, squash
from inventory_course.lms.base import (
    LMS,
    Author,
    Item,
    NewSheet,
    Owner,
    Person,
    RosterColumns,
    hyphenated,
)

_AFTER_USER = r"_(?:(?P<file>\d+)_(?P<own>.+)|(?:text|link)\.html)"
# Canvas takes a number out from between a name's underscores, but leaves one at the name's end.
_NAME_ENDS_IN_NUMBER = re.compile(
    r"(?P<name>[^A-Z]*?_\d+)_(?P<id>[1-9]\d*)(?!_0)" + _AFTER_USER,
)
_ABOUT_THE_STUDENT = (
    *("student", "lastname", "firstname", "id", "sisuserid", "sisloginid"),
    *("integrationid", "rootaccount", "section"),
)


class Canvas(LMS):
    key = "canvas"
    name = "Canvas"
    file_name = re.compile(
        r"(?:(?P<anon_late>LATE_)?(?P<anon>anon_(?:\d{5}|(?!\d+_)[A-Za-z0-9]+))"
        r"|(?P<name>.*?)(?P<late>_LATE)?_(?P<id>\d+))" + _AFTER_USER
    )
    names_match_by_chance = True
    marks_late = True
    id_titles = ("canvas id", "canvas user id")
    id_in_any_column = True
    grade_title = re.compile(r"(?P<title>.*) \(\d+\)")
    import_advice = (
        "Canvas takes every row of the file, and an empty cell removes a grade. If grades for this "
        "assignment were changed there after you downloaded the sheet, download it again first."
    )
    takes_feedback = True

    def owners(self, items: list[Item]) -> dict[str, Owner]:
        found = {item.name: self._readings(item.name) for item in items if item.is_file}
        sure = [readings[0] for readings in found.values() if len(readings) == 1]
        numbers = defaultdict(set)
        for readings in filter(None, found.values()):
            numbers[readings[0].name].add(readings[0].lms_id)
        return {
            name: _likeliest(readings, sure, namesakes=len(numbers[readings[0].name]))
            for name, readings in found.items()
            if readings
        }

    def _readings(self, filename: str) -> list[Owner]:
        """``team_3_101_9001_a`` is from user 101 of "team_3", or is user 3's file ``9001_a``."""

        def owner(m: re.Match[str], anon: str = "", late: bool = False) -> Owner:
            return Owner(
                student=anon or f"{m['name']}_{m['id']}",
                name=m["name"] or "",
                lms=self.key,
                lms_id=anon or m["id"],
                attempt=int(m["file"] or 0),
                numbered_by_file=True,
                late=late,
                own_name=m["own"] or "",
            )

        if not (m := self.file_name.fullmatch(filename)):
            return []
        first = owner(m, m["anon"], bool(m["late"] or m["anon_late"]))
        longer = _NAME_ENDS_IN_NUMBER.fullmatch(filename)
        if not longer or longer["name"] != first.student or m["anon"]:
            return [first]
        return [owner(longer)] if first.lms_id.startswith("0") else [first, owner(longer)]

    def wrote(self, sheet: Sheet) -> bool:
        """A list of the instructor's own may have names, an "id" and a "section" too."""
        is_gradebook = (
            sheet.column("sis user id", "sis login id") is not None
            or bool(self.grade_titles(sheet))
            or any(cell.value == "Points Possible" for row in sheet.rows[:2] for cell in row)
        )
        names = sheet.column("student", "last name")
        return is_gradebook and None not in (names, sheet.column("id"))

    def roster_columns(self, sheet: Sheet, usual: RosterColumns) -> RosterColumns:
        """Here "Student" is the name, and no identifier."""
        name = sheet.column("student")
        return RosterColumns(name, [column for column in usual.identifiers if column != name])

    def read_person(self, sheet: Sheet, usual: Person) -> Person:
        """Only in Canvas's own sheet does "ID" mean the user's number."""
        user = sheet.get(sheet.rows[usual.row], sheet.column("id"))
        return replace(usual, lms_ids={self.key: user})

    def is_student(self, person: Person) -> bool:
        """Rows like "Points Possible" have no id."""
        return bool(person.lms_ids) and person.name not in ("Student, Test", "Test Student")

    def columns_to_drop(self, sheet: Sheet, column: int) -> set[int]:
        """The import also writes the instructor's notes and the overrides of final grades."""
        others = (i for i, t in enumerate(sheet.header) if squash(t) not in _ABOUT_THE_STUDENT)
        return set(others) - {column}

    def why_skipped(self, sheet: Sheet, person: Person, column: int, score: float) -> str:
        if sheet.get(sheet.rows[person.row], column) == "N/A":
            return "the assignment is not assigned to them, or is still anonymous"
        return ""

    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        above_students = [row for row in sheet.rows[:3] if not sheet.get(row, sheet.column("id"))]
        return sheet.get(above_students[-1], column) if above_students else ""

    def new_sheet(self, assignment: str, out_of: str, students: Mapping[str, Author]) -> NewSheet:
        headers = [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", assignment],
            ["Points Possible", "", "", "", "", out_of],
        ]
        rows = {}
        for student, author in students.items():
            user = author.lms_ids.get(self.key, "")
            if user.isdecimal():
                rows[student] = [author.name, user, "", "", ""]
            elif not user:
                rows[student] = [student, "", "", student, ""]
        return NewSheet(headers, rows)

    def feedback_name(self, owner: Owner, assignment: str) -> str | None:
        if not (owner.lms_id.isdecimal() and owner.attempt):
            return None
        return f"{hyphenated(owner.name)}_{owner.lms_id}_{owner.attempt}_feedback.ipynb"

    def feedback_file(self, page: bytes) -> bytes:
        """Canvas renames a returned file after the student's own upload, which is a notebook."""
        from bs4 import BeautifulSoup
        from nbformat import writes
        from nbformat.v4 import new_code_cell, new_notebook, new_output

        body = BeautifulSoup(page, "html.parser", from_encoding="utf-8").find_all("body")[0]
        shown = new_output("display_data", {"text/html": body.decode_contents()})
        cell = new_code_cell("# Your feedback is below. There is nothing to run.", outputs=[shown])
        kernel = {"name": "python3", "display_name": "Python 3"}  # or JupyterLab asks for one
        return writes(new_notebook(cells=[cell], metadata={"kernelspec": kernel})).encode()


def _likeliest(readings: list[Owner], sure: list[Owner], namesakes: int) -> Owner:
    """The reading with the shorter name or the longer, going by the files that have only one."""
    if len(readings) == 1:
        return readings[0]
    short, long = readings
    known = {owner.student for owner in sure}
    files = [owner.attempt for owner in sure if owner.attempt]
    usual = statistics.median(files) if files else 0
    # Canvas numbers all files in one series, so those of one assignment lie close together.
    for fitting in (
        [owner for owner in readings if owner.student in known],
        [owner for owner in readings if usual / 2 < owner.attempt < usual * 2],
    ):
        if len(fitting) == 1:
            best, is_guess = fitting[0], False
            break
    else:
        # Teams have small numbers or share a word, and a Canvas has more files than users.
        like_a_team = len(short.lms_id) <= 2 or namesakes > 2
        is_long = not long.attempt or (like_a_team and long.attempt > int(long.lms_id))
        best, is_guess = long if is_long else short, True
    return replace(best, other_readings=(short if best is long else long,), is_guess=is_guess)
