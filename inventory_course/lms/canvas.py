"""Canvas. A student's id is the user's number, and an attempt is the number of a file."""

import re
from collections.abc import Collection

from inventory_course.files.sheet import Sheet
from inventory_course.lms.base import (
    LMS,
    Item,
    NewSheet,
    Owner,
    Person,
    RosterColumns,
    hyphenated,
    split_keys,
)


class Canvas(LMS):
    key = "canvas"
    name = "Canvas"
    file_name = re.compile(
        r"(?:(?P<anon_late>LATE_)?(?P<anon>anon_[A-Za-z0-9]+)"
        r"|(?P<name>.*?)(?P<late>_LATE)?_(?P<id>\d+))"
        r"_(?:(?P<file>\d+)_(?P<own>.+)|(?:text|link)\.html)"
    )
    names_match_by_chance = True
    marks_late = True
    id_titles = ("canvas id", "id")
    id_in_any_column = True
    grade_title = re.compile(r"(?P<title>.*) \(\d+\)")
    takes_feedback = True

    def owners(self, items: list[Item]) -> dict[str, Owner]:
        return {
            item.name: Owner(
                student=m["anon"] or f"{m['name']}_{m['id']}",
                name=m["name"] or "",
                lms=self.key,
                lms_id=m["anon"] or m["id"],
                attempt=int(m["file"] or 0),
                numbered_by_file=True,
                late=bool(m["late"] or m["anon_late"]),
            )
            for item in items
            if item.is_file and (m := self.file_name.fullmatch(item.name))
        }

    def wrote(self, sheet: Sheet) -> bool:
        telling = sheet.column("section", "sis user id", "sis login id")
        return None not in (sheet.column("student"), sheet.column("id"), telling)

    def roster_columns(self, sheet: Sheet, usual: RosterColumns) -> RosterColumns:
        """Here "Student" is the name, and no identifier."""
        name = sheet.column("student")
        return RosterColumns(name, [column for column in usual.identifiers if column != name])

    def is_student(self, person: Person) -> bool:
        """Rows like "Points Possible" have no id."""
        return bool(person.lms_ids) and person.name != "Student, Test"

    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        above_students = [row for row in sheet.rows[:3] if not sheet.get(row, sheet.column("id"))]
        return sheet.get(above_students[-1], column) if above_students else ""

    def new_sheet(self, assignment: str, out_of: str, students: Collection[str]) -> NewSheet:
        headers = [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", assignment],
            ["Points Possible", "", "", "", "", out_of],
        ]
        keys = split_keys(students)
        rows = {}
        for student in students:
            if student.startswith("anon_"):
                continue
            if key := keys.get(student):
                rows[student] = [key.name, key.lms_id, "", "", ""]
            else:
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
