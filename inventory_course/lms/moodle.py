"""Moodle. A student's id is the participant's number in one assignment."""

import re
from collections.abc import Collection
from dataclasses import replace

from inventory_course.files.sheet import Sheet
from inventory_course.lms.base import (
    LMS,
    Item,
    NewSheet,
    Owner,
    Person,
    RosterColumns,
    hyphenated,
    read_number,
    split_keys,
)
from inventory_course.messages import CourseError

_PARTICIPANT = re.compile(r"[^\W\d_]+(?:[ /:*_-]+[^\W\d_]+)* ?\d+")
_GRADE_TITLES = "Grade Bewertung Note Calificación Valutazione Cijfer Nota Ocena Оценка 成绩 評点"


class Moodle(LMS):
    key = "moodle"
    name = "Moodle"
    file_name = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_(?P<own>.*))?")
    has_student_folders = True
    id_titles = ("identifier",)
    takes_feedback = True

    def owners(self, items: list[Item]) -> dict[str, Owner]:
        return {
            item.name: Owner(f"{m['name']}_{m['id']}", m["name"], self.key, m["id"])
            for item in items
            if (m := self.file_name.fullmatch(item.name))
        }

    def wrote(self, sheet: Sheet) -> bool:
        """In any language, the rows of a grading worksheet all begin like ``Participant 71``."""
        if sheet.column("identifier") is not None:
            return True
        firsts = [row[0].value for row in sheet.rows]
        return (
            len(sheet.header) > 5
            and all(map(_PARTICIPANT.fullmatch, firsts))
            and len({text.rstrip("0123456789") for text in firsts}) == 1
        )

    def roster_columns(self, sheet: Sheet, usual: RosterColumns) -> RosterColumns:
        """The participant's column means nothing outside Moodle, though in German it is "ID"."""
        participant = sheet.column("identifier") or 0
        return replace(usual, identifiers=[c for c in usual.identifiers if c != participant])

    def read_person(self, sheet: Sheet, usual: Person) -> Person:
        row, participant = sheet.rows[usual.row], sheet.column("identifier")
        number = "".join(re.findall(r"\d+$", sheet.get(row, participant or 0)))
        person = replace(usual, lms_ids={self.key: number})
        if participant is not None:
            return person
        # In another language, the columns are known by their places.
        emails = [cell.value for cell in row[2:5] if re.fullmatch(r"\S+@\S+", cell.value)]
        return replace(person, name=sheet.get(row, 1), identifiers=(*usual.identifiers, *emails))

    def grade_titles(self, sheet: Sheet) -> dict[int, str]:
        return dict(enumerate(sheet.header))

    def grade_columns(self, sheet: Sheet, assignment: str, wanted: str | None) -> list[int]:
        if not self.wrote(sheet):
            raise CourseError(
                f"{sheet.path} is not Moodle's grading worksheet. On the assignment's "
                "submissions page, choose “Download grading worksheet”."
            )
        column = sheet.column(wanted) if wanted else sheet.column(*_GRADE_TITLES.split())
        return [] if column is None else [column]

    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        maximum = sheet.column("maximum grade") or column + 1
        return next(filter(read_number, (sheet.get(row, maximum) for row in sheet.rows)), "")

    def new_sheet(self, assignment: str, out_of: str, students: Collection[str]) -> NewSheet:
        header = ["Identifier", "Full name", "Last modified (grade)", "Grade"]
        rows = {
            student: [f"Participant {key.lms_id}", key.name, ""]
            for student, key in split_keys(students).items()
        }
        return NewSheet([header], rows, "Its headers suit Moodle in English only. See --sheet.")

    def feedback_name(self, owner: Owner, assignment: str) -> str | None:
        if not owner.lms_id.isdecimal():
            return None
        who = f"{hyphenated(owner.name)}_{owner.lms_id}"
        return f"{who}_assignsubmission_file_{assignment}-feedback.html"
