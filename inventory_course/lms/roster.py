"""Who is in the class, from a list of the instructor's own or a sheet downloaded from the LMS."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from inventory_course.files.sheet import ROUNDED_ID, Cell, Sheet, read_sheet, squash
from inventory_course.messages import CourseError

_LOGINS = ("username", "user name", "login", "sis login id", "netid", "user id")
_STUDENT_IDS = ("student id", "sis user id", "id number", "student number")
_EMAILS = ("email", "email address")
_IDENTIFYING = ("student", *_LOGINS, "id", "canvas id", *_STUDENT_IDS, *_EMAILS, "identifier")
_NAMES = ("name", "full name", "student name")
_PARTICIPANT = re.compile(r"[^\W\d_]+(?:[ /:*_-]+[^\W\d_]+)* ?(\d+)")


@dataclass(frozen=True)
class Person:
    """A row of a roster."""

    row: int
    """The index among the sheet's rows."""
    name: str
    identifiers: tuple[str, ...]
    """Whatever the row calls this person, the most fitting first."""
    lms_ids: Mapping[str, str]
    student_id: str = ""
    """From a column that is plainly meant as the ``STUDENT_ID``."""

    @property
    def label(self) -> str:
        """A key for someone who has handed in nothing."""
        return self.identifiers[0] if self.identifiers else self.name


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

    def by_name(self, name: str) -> Person | None:
        """The one person of this name, in either order and with or without accents."""
        return self.by_id(_letters(name), "name") if name else None


def read_roster(path: Path) -> Roster:
    """Read a roster: a CSV, tab-separated or Excel file with one row a student."""
    known = {squash(title) for title in (*_IDENTIFYING, *_NAMES)}
    roster = Roster(read_sheet(path, lambda row: any(squash(title) in known for title in row)))
    if not roster.people:
        raise CourseError(
            f"{path} names no students. It needs a header row with a column called student, "
            f"username, id, student_id or email, and rows under it. Its first row is: "
            f"{', '.join(roster.sheet.header[:8])}"
        )
    return roster


def is_moodle_worksheet(sheet: Sheet) -> bool:
    """Whether the sheet is Moodle's, in any language: its rows all begin ``Participant N``."""
    if sheet.column("identifier") is not None:
        return True
    firsts = [row[0].value for row in sheet.rows]
    return (
        len(sheet.header) > 5
        and all(map(_PARTICIPANT.fullmatch, firsts))
        and len({text.rstrip("0123456789") for text in firsts}) == 1
    )


def _people(sheet: Sheet) -> Iterable[Person]:
    moodle = is_moodle_worksheet(sheet)
    # In Canvas's gradebook, "Student" is the name and "ID" is Canvas's own number.
    canvas = sheet.column("student") is not None and None not in (
        sheet.column("id"),
        sheet.column("section", "sis user id", "sis login id"),
    )
    titles = [t for t in _IDENTIFYING if t != "identifier" and not (canvas and t == "student")]
    columns = [c for title in titles if (c := sheet.column(title)) is not None]
    if sheet.column("username") is None and any(re.search(r"\|\d+$", t) for t in sheet.header):
        columns.insert(0, 2)  # Blackboard in another language.
    if moodle and sheet.column("identifier") is None:
        columns = [column for column in columns if column]  # In German, "Identifier" is "ID".
    seen = set()
    for index, row in enumerate(sheet.rows):

        def get(*names: str, row: list[Cell] = row) -> str:
            return sheet.get(row, sheet.column(*names))

        name = get("student") if canvas else get(*_NAMES)
        name = name or f"{get('first name', 'given name')} {get('last name', 'surname')}".strip()
        identifiers = [value for column in columns if (value := sheet.get(row, column))]
        lms_ids = {"canvas": get("canvas id", "id")}
        if moodle:
            participant = sheet.get(row, sheet.column("identifier") or 0)
            lms_ids = {"moodle": "".join(re.findall(r"\d+$", participant))}
            if sheet.column("identifier") is None:
                name = sheet.get(row, 1)
                identifiers += [c.value for c in row[2:5] if re.fullmatch(r"\S+@\S+", c.value)]
        identifiers = [text for text in identifiers if not ROUNDED_ID.fullmatch(text)]
        identifiers += [text.partition("@")[0] for text in identifiers if "@" in text]
        lms_ids = {lms: text for lms, text in lms_ids.items() if text}
        if canvas and (not lms_ids or name == "Student, Test"):
            continue  # "Points Possible" and the like.
        identity = (name, *identifiers, *lms_ids.values())
        if squash("".join(identity)) and identity not in seen:
            seen.add(identity)
            student_id = get(*_STUDENT_IDS) if get(*_STUDENT_IDS) in identifiers else ""
            yield Person(index, name, tuple(identifiers), lms_ids, student_id)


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
