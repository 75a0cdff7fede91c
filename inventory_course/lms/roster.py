"""Who is in the class, from a list of the instructor's own or a sheet downloaded from the LMS."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from inventory_course.files.sheet import ROUNDED_ID, Sheet, read_sheet, squash
from inventory_course.lms.base import Person, RosterColumns
from inventory_course.lms.systems import SYSTEMS
from inventory_course.messages import CourseError

_LOGINS = ("username", "user name", "login", "login id", "sis login id", "netid", "user id")
_STUDENT_IDS = ("student id", "sis user id", "id number", "student number", "org defined id")
_EMAILS = ("email", "email address")
_NAMES = ("name", "full name", "student name")
_SECTIONS = ("section", "sections", "section name", "class section", "child course id")
_TEAMS = (
    *("group", "team", "group name", "team name", "gruppe", "groupe", "grupo", "gruppo", "groep"),
    *("grup", "grupp", "grupa", "группа", "群组", "小组", "グループ"),
)


class Roster:
    """The people in a sheet, and the ways to look one up."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.people = list(_people(sheet))
        self._index: dict[tuple[str, str], list[Person]] = defaultdict(list)
        for person in self.people:
            keys = {("id", _fold(text)) for text in person.identifiers}
            keys |= {(lms, _fold(text)) for lms, text in person.lms_ids.items()}
            keys |= {("name", spelling) for spelling in _spellings(person.name)}
            keys |= {("unpadded", unpadded(text)) for text in person.identifiers}
            for key in keys:
                self._index[key].append(person)
        self._teams: dict[str, list[Person]] = defaultdict(list)
        for person in self.people:
            if person.team:
                self._teams[person.team].append(person)

    def team(self, name: str) -> list[Person]:
        """The members of the one team of this name, which an LMS may have stripped of its signs."""
        if name in self._teams:
            return self._teams[name]
        alike = [team for team in self._teams if squash(team) == squash(name)]
        return self._teams[alike[0]] if len(alike) == 1 and squash(name) else []

    def by_id(self, text: str, kind: str = "id") -> Person | None:
        """The one person with this identifier, or with this id in the LMS called ``kind``."""
        found = self._index.get((kind, _fold(text)), [])
        return found[0] if len(found) == 1 else None

    def by_any_id(self, text: str) -> Person | None:
        """Like ``by_id``, but also where a spreadsheet has dropped the zeros that begin an id."""
        return self.by_id(text) or self.by_id(unpadded(text), "unpadded")

    def remarks(self) -> list[str]:
        """What the file has lost, or may have, in being saved."""
        sheet, remarks = self.sheet, []
        values = [cell.value for row in sheet.rows for cell in row]
        if rounded := next(filter(ROUNDED_ID.fullmatch, values), None):
            remarks.append(
                f"A spreadsheet has rounded IDs in {sheet.path.name} to the likes of {rounded}, "
                "so those were not used. Download it again, and do not save it from a spreadsheet."
            )
        if sheet.encoding.guessed or any("?" in person.name for person in self.people):
            remarks.append(
                f"{sheet.path.name} was read as {sheet.encoding.name}, and some names may have "
                "lost letters. If so, save it from the original as CSV UTF-8."
            )
        return remarks

    def all_named(self, name: str) -> list[Person]:
        """Everyone of this name, in either order and with or without accents."""
        return self._index.get(("name", _letters(name)), []) if _letters(name) else []

    def by_name(self, name: str) -> Person | None:
        """The one person of this name, in either order and with or without accents."""
        return self.by_id(_letters(name), "name") if name else None


def read_roster(path: Path) -> Roster:
    """Read a roster: a CSV, tab-separated or Excel file with one row a student."""
    known = {squash(title) for title in (*_identifying_titles(), *_NAMES)}
    roster = Roster(read_sheet(path, lambda row: any(squash(title) in known for title in row)))
    if not roster.people:
        raise CourseError(
            f"{path} names no students. It needs a header row with a column called student, "
            f"username, id, student_id or email, and rows under it. Its first row is: "
            f"{', '.join(roster.sheet.header[:8])}"
        )
    return roster


def _identifying_titles() -> list[str]:
    """What a column of identifiers may be called, the most fitting first."""
    of_systems = [title for lms in SYSTEMS.values() for title in lms.id_titles]
    return list(dict.fromkeys(["student", *_LOGINS, "id", *of_systems, *_STUDENT_IDS, *_EMAILS]))


def _people(sheet: Sheet) -> Iterator[Person]:
    """Read the sheet by the usual titles, as corrected by any system that wrote it."""
    writers = [lms for lms in SYSTEMS.values() if lms.wrote(sheet)]
    identifying = [c for c in map(sheet.column, _identifying_titles()) if c is not None]
    columns = RosterColumns(sheet.column(*_NAMES), identifying)
    for lms in writers:
        columns = lms.roster_columns(sheet, columns)
    seen = set()
    for index in range(len(sheet.rows)):
        person = _read_row(sheet, index, columns)
        for lms in writers:
            person = lms.read_person(sheet, person)
        person = _with_usable_ids(person)
        identity = (person.name, *person.identifiers, *person.lms_ids.values())
        is_student = all(lms.is_student(person) for lms in writers)
        if is_student and squash("".join(identity)) and identity not in seen:
            seen.add(identity)
            yield person


def _read_row(sheet: Sheet, index: int, columns: RosterColumns) -> Person:
    row = sheet.rows[index]

    def get(*titles: str) -> str:
        return sheet.get(row, sheet.column(*titles))

    name = sheet.get(row, columns.name)
    name = name or f"{get('first name', 'given name')} {get('last name', 'surname')}".strip()
    identifiers = tuple(sheet.get(row, column) for column in columns.identifiers)
    lms_ids = {key: get(*lms.id_titles) for key, lms in SYSTEMS.items() if lms.id_titles}
    student_id, team, section = get(*_STUDENT_IDS), get(*_TEAMS), get(*_SECTIONS)
    return Person(index, name, identifiers, lms_ids, student_id, team, section)


def _with_usable_ids(person: Person) -> Person:
    """Without ids that are blank or rounded, and with the login in each email address."""
    ids = [text for text in person.identifiers if text and not ROUNDED_ID.fullmatch(text)]
    ids += [text.partition("@")[0] for text in ids if "@" in text]
    return replace(
        person,
        identifiers=tuple(ids),
        lms_ids={lms: text for lms, text in person.lms_ids.items() if text},
        student_id=person.student_id if person.student_id in ids else "",
    )


def unpadded(text: str) -> str:
    """An id as it would be after a spreadsheet had taken it for a number."""
    return re.sub(r"^0+(?=\d+$)", "", _fold(text))


def _fold(text: str) -> str:
    text = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return re.sub(r"^(\d+)\.0+$", r"\1", text)  # An id that a spreadsheet took for a number.


def _letters(name: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if c.isalnum())


def _spellings(name: str) -> set[str]:
    """The name run together from each of its words onwards, as Canvas runs surname and name."""
    words = name.replace(",", " ").split()
    return {_letters("".join(words[i:] + words[:i])) for i in range(len(words))}
