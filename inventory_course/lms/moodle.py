"""Moodle. A student's id is the participant's number in one assignment.

Since 4.1, a team's work comes once, under the group's name and the group's number. Only the
worksheet tells that from a person's. Before, it came once for each member, as ``Team-Name_71``.
"""

import re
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
    is_team_name,
    names_agree,
    read_number,
)
from inventory_course.messages import CourseError

_PARTICIPANT = re.compile(r"[^\W\d_]+(?:[ /:*_-]+[^\W\d_]+)* ?\d+")
_GRADE_TITLES = "Grade Bewertung Note Calificación Valutazione Cijfer Nota Ocena Оценка 成绩 評点"


class Moodle(LMS):
    key = "moodle"
    name = "Moodle"
    # The default group, of those who are in no other, has no number.
    file_name = re.compile(
        r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<own>.*))?"
    )
    has_student_folders = True
    numbers_teams = True
    id_titles = ("identifier",)
    import_advice = (
        "Upload the grades before any feedback. Moodle skips a row whose grade or feedback is "
        "newer than the row's “Last modified (grade)”, and an empty date counts as old. If its "
        "preview skips rows, tick “Allow updating records that have been modified more recently”. "
        "The file then replaces what Moodle holds, so make it from a new worksheet, with --sheet."
    )
    takes_feedback = True

    def owners(self, items: list[Item]) -> dict[str, Owner]:
        owners, files = {}, defaultdict(list)
        for item in items:
            if m := self.file_name.fullmatch(item.name):
                student = f"{m['name']}_{m['id']}" if m["id"] else m["name"]
                owners[item.name] = Owner(student, m["name"], self.key, m["id"] or "")
                files[student].append(item)
        teams = _teams({owner.student: owner for owner in owners.values()}, files)
        return {name: teams.get(owner.student, owner) for name, owner in owners.items()}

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

    def id_means(self, person: Person, name: str, sheet: Sheet) -> bool:
        """The number may be a group's, so the name has to fit too."""
        if person.team:
            return "-" in name and squash(name).startswith(squash(person.team))
        if is_team_name(name):
            return bool(person.name) and squash(name).endswith(squash(person.name))
        # Under anonymous marking, the name is the word for "Participant".
        return names_agree(name, person.name) or names_agree(name, sheet.rows[person.row][0].value)

    def team_without_members(self, name: str) -> str:
        if not is_team_name(name):
            return ""
        return (
            "This looks like a team's work, and the download does not name the members. "
            "Moodle's grading worksheet does: give it to `grade --roster` or `export --sheet`."
        )

    def grade_titles(self, sheet: Sheet) -> dict[int, str]:
        return dict(enumerate(sheet.header))

    def grade_columns(self, sheet: Sheet, assignment: str, wanted: str | None) -> list[int]:
        if not self.wrote(sheet):
            raise CourseError(
                f"{sheet.path} is not Moodle's grading worksheet. On the assignment's "
                "submissions page, choose “Download grading worksheet”."
            )
        if sheet.column("scale") is not None:
            raise CourseError(
                f"In {sheet.path} the assignment is graded on a scale, so Moodle would skip every "
                "score. Set its grade type to Point, and download the worksheet again."
            )
        column = sheet.column(wanted) if wanted else sheet.column(*_GRADE_TITLES.split())
        return [] if column is None else [column]

    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        maximum = sheet.column("maximum grade") or column + 1
        return next(filter(read_number, (sheet.get(row, maximum) for row in sheet.rows)), "")

    def columns_to_drop(self, sheet: Sheet, column: int) -> set[int]:
        """A worksheet is of one assignment."""
        return set()

    def why_skipped(self, sheet: Sheet, person: Person, column: int, score: float) -> str:
        row = sheet.rows[person.row]
        maximum = read_number(sheet.get(row, sheet.column("maximum grade") or column + 1))
        if sheet.get(row, sheet.column("grade can be changed")) == "No":
            return "the grade is locked or overridden in its gradebook"
        if maximum is not None and score > maximum:
            return f"the score is above its maximum of {maximum:g}"
        return ""

    def new_sheet(self, assignment: str, out_of: str, students: Mapping[str, Author]) -> NewSheet:
        """The date stays empty, so that the import replaces no grade unless it is told to."""
        header = ["Identifier", "Full name", "Last modified (grade)", "Grade"]
        rows = {
            student: [f"Participant {number}", author.name, ""]
            for student, author in students.items()
            if (number := author.lms_ids.get(self.key))
        }
        remark = (
            "Its headers suit Moodle in English only. If its names are those of groups, do not "
            "upload it: the grades would go to other people. In both cases, use --sheet."
        )
        return NewSheet([header], rows, remark)

    def feedback_name(self, owner: Owner, assignment: str) -> str | None:
        if not owner.lms_id.isdecimal():
            return None
        who = f"{hyphenated(owner.name)}_{owner.lms_id}"
        return f"{who}_assignsubmission_file_{assignment}-feedback.html"


def _teams(people: dict[str, Owner], files: Mapping[str, list[Item]]) -> dict[str, Owner]:
    """The team of each member: all whose names begin with ``Team-`` have the very same files."""
    starts = {o.name[: m.start()] for o in people.values() for m in re.finditer("-", o.name)}
    if not all("-" in owner.name for owner in people.values()):
        # Two students called Anne-Marie who hand in one file are no team.
        starts = {start for start in starts if not start.isalpha()}
    teams: dict[str, Owner] = {}
    for start in sorted(starts, key=len, reverse=True):
        members = [
            owner
            for student, owner in people.items()
            if owner.name.startswith(f"{start}-") and owner.lms_id and student not in teams
        ]
        if len(members) < 2:
            continue
        if len({frozenset(item.digest() for item in files[o.student]) for o in members}) == 1:
            names = {owner.lms_id: owner.name.removeprefix(f"{start}-") for owner in members}
            team = Owner(start, start, Moodle.key, members=names)
            teams |= {owner.student: team for owner in members}
    return teams
