"""What the course needs to know of an LMS, and the records in which the LMS answers."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from inventory_course.files.sheet import Sheet, squash

_TEAM_WORD = re.compile(
    r"(?i)\b(?:team|group|groupe|gruppe|gruppo|grupp?|grup[oa]|groep|[eé]quip[eo]|группа|команда)"
    r"(?![^\W\d])|小组|팀|チーム|グループ"
)


@dataclass(frozen=True)
class Item:
    """A file of a download, under the name of what holds it at the top level."""

    name: str
    is_file: bool
    """False if ``name`` is a folder's."""
    first_text: Callable[[], str]
    digest: Callable[[], str]
    """Of the file's content."""


@dataclass(frozen=True)
class Owner:
    """Whose a file is, and what its name says about the attempt."""

    student: str
    name: str = ""
    lms: str = ""
    lms_id: str = ""
    attempt: int = 0
    """Larger is later."""
    numbered_by_file: bool = False
    """Whether ``attempt`` numbers the file, in a download that holds one attempt a student."""
    late: bool | None = None
    submitted_at: datetime | None = None
    members: Mapping[str, str] = field(default_factory=dict)
    """For a team whose members the download names: each one's name, by id."""
    own_name: str = ""
    """What the student called the file, where ``file_name`` may not tell."""
    folder: str = ""
    """What the system called the attempt, where feedback must go back under that name."""
    other_readings: tuple["Owner", ...] = ()
    """Whose else the file's name could mean. A roster decides."""
    is_guess: bool = False
    """Whether nothing in the download speaks against those readings."""
    notes: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Author:
    """The person or the team behind one row of the grades."""

    student: str
    name: str = ""
    lms_ids: Mapping[str, str] = field(default_factory=dict)
    members: tuple["Author", ...] = ()
    id_is_guess: bool = False
    """Whether the id is only the number that ends a folder's name."""
    student_id: str = ""
    """``STUDENT_ID`` as typed in the notebook."""
    listed_as: Sequence[str] = ()
    """The logins, addresses and numbers in their row of the class's roster."""


@dataclass
class RosterColumns:
    """Where a roster has a person's name, and the identifiers, the most fitting first."""

    name: int | None
    identifiers: list[int]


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
    team: str = ""
    section: str = ""

    @property
    def label(self) -> str:
        """A key for someone who has handed in nothing."""
        return self.identifiers[0] if self.identifiers else self.name


@dataclass(frozen=True)
class NewSheet:
    """A sheet for the LMS to import, but for the score that follows each student's row."""

    headers: list[list[str]]
    rows: dict[str, list[str]]
    """By student, for those whom the LMS could place."""
    remark: str = "The import makes a new column, unless one has this title. See --sheet."
    after_score: tuple[str, ...] = ()
    """The cells that end every row."""


class LMS(ABC):
    """One system. Every command imports it, so it must import nothing slow at module level."""

    key: str
    """For ``--to``. It is stored in the records, and must never change."""
    name: str

    # The download of submissions

    file_name: re.Pattern[str]
    """A name at the top of a download. The group ``own`` is what the student called the file."""
    names_match_by_chance = False
    """Whether a file from no LMS may well fit ``file_name``."""
    has_student_folders = False
    marks_late = False
    numbers_teams = False
    """Whether a team's work comes under a number of the team's own, and not a member's."""

    @abstractmethod
    def owners(self, items: list[Item]) -> dict[str, Owner]:
        """The owner of each name that this system gave."""

    def is_receipt(self, name: str) -> bool:
        """Whether the system wrote this file, and not the student."""
        return False

    # The system's sheet as a roster

    id_titles: tuple[str, ...] = ()
    """What a roster may call the column of ``Owner.lms_id``, the most fitting first."""
    id_in_any_column = False
    """Whether to look for that id among a person's other identifiers too, as a last resort."""
    sheet_lacks_id = False
    """Whether the system's own sheet leaves that id out, so that work is matched by name."""

    def wrote(self, sheet: Sheet) -> bool:
        """Whether the sheet is this system's. The next three methods apply only if it is."""
        return False

    def roster_columns(self, sheet: Sheet, usual: RosterColumns) -> RosterColumns:
        """The columns to read, given those that the usual titles point to."""
        return usual

    def read_person(self, sheet: Sheet, usual: Person) -> Person:
        """Who a row is, given what those columns say."""
        return usual

    def is_student(self, person: Person) -> bool:
        return True

    def id_means(self, person: Person, name: str, sheet: Sheet) -> bool:
        """Whether work that came under ``name``, with this person's id, is this person's."""
        return True

    def team_without_members(self, name: str) -> str:
        """What to say of work under this name that a roster gives to no team, if anything."""
        return ""

    # Returning grades

    grade_title: re.Pattern[str]
    """The header of a grade column. The group ``title`` is the assignment's name there."""

    def grade_titles(self, sheet: Sheet) -> dict[int, str]:
        """The title of each column that may hold grades."""
        matches = enumerate(map(self.grade_title.fullmatch, sheet.header))
        return {column: m["title"].partition(" [")[0] for column, m in matches if m}

    def grade_columns(self, sheet: Sheet, assignment: str, wanted: str | None) -> list[int]:
        """The columns that fit ``wanted``, which is ``--column``, or else the assignment."""
        titles = self.grade_titles(sheet)
        if not wanted:
            return _named_after(assignment, titles)
        return [
            column
            for column, header in enumerate(sheet.header)
            if squash(wanted) in (squash(header), squash(titles.get(column, header)))
        ]

    @abstractmethod
    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        """What the column is out of, as the sheet spells the number, or nothing."""

    @abstractmethod
    def new_sheet(self, assignment: str, out_of: str, students: Mapping[str, Author]) -> NewSheet:
        """A sheet made from the ids in the download alone."""

    def sheet_from_roster(
        self, assignment: str, out_of: str, roster: Sheet, people: Mapping[str, Person]
    ) -> NewSheet | None:
        """Where ``sheet_lacks_id``: a sheet made from the ids in the roster, if it has such."""
        return None

    import_advice = ""
    """What the instructor must know before the upload."""

    def columns_to_drop(self, sheet: Sheet, column: int) -> set[int]:
        """Those whose old values an import would write over newer ones."""
        return set(self.grade_titles(sheet)) - {column}

    def why_skipped(self, sheet: Sheet, person: Person, column: int, score: float) -> str:
        """Why the import would pass over this score, if it would."""
        return ""

    # Returning feedback

    takes_feedback = False

    def feedback_name(self, owner: Owner, assignment: str) -> str | None:
        """The name under which a file in a zip reaches this student, if there is one."""
        return None

    def feedback_file(self, page: bytes) -> bytes:
        """That file, made from the student's web page."""
        return page


class NameAndId(NamedTuple):
    name: str
    lms_id: str


def split_keys(students: Collection[str]) -> dict[str, NameAndId]:
    """The two parts of each key like ``doejane_101``, if at least half of the class has one."""
    matches = (re.fullmatch(r"(?P<name>.*)_(?P<id>\d+)", student) for student in students)
    keys = {m.string: NameAndId(m["name"], m["id"]) for m in matches if m}
    return keys if 2 * len(keys) >= len(students) else {}


def hyphenated(name: str) -> str:
    """A name without digits or underscores, for a system that finds its ids by them."""
    return "-".join(re.findall(r"[^\W\d_]+", name))[:40] or "student"


def is_team_name(name: str) -> bool:
    """Whether the name holds a word for a team, in one of several languages."""
    return _TEAM_WORD.search(name) is not None


def name_words(name: str) -> list[str]:
    """The words of a name, without case or accents."""
    plain = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(plain).casefold())


def names_agree(one: str, other: str) -> bool:
    """Whether two names could be one person's: a word of one begins a word of the other."""
    ones, others = name_words(one), name_words(other)
    shared = (a.startswith(b) or b.startswith(a) for a in ones for b in others)
    return not (ones and others) or any(shared)


def read_number(text: str) -> float | None:
    """A number in any locale. A separator of thousands is plain only before a decimal mark."""
    text = "".join(unicodedata.normalize("NFKC", text).split())
    grouped = r"(?P<whole>\d{1,3}(?:(?P<mark>[.,'])\d{3})+)(?!(?P=mark))(?P<fraction>[.,]\d+)"
    if m := re.fullmatch(grouped, text):
        text = m["whole"].replace(m["mark"], "") + m["fraction"]
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None


def _named_after(assignment: str, titles: Mapping[int, str]) -> list[int]:
    """The columns named after the assignment, or the only one if it is not plainly another's."""
    if assignment == "term":  # not "Term paper"
        return [i for i, title in titles.items() if squash(title) in ("term", "termtotal")]
    words = re.findall(r"[^\W\d_]+|\d+", assignment)
    spelt = r"[\W_]*0?".join("(?:ps|problem set)" if w == "ps" else re.escape(w) for w in words)
    named = [i for i, title in titles.items() if re.search(rf"(?i)\b{spelt}(?![^\W_])", title)]
    if not named and len(titles) == 1:
        numbers = set(map(int, re.findall(r"\d+", " ".join(titles.values()))))
        if numbers <= {int(word) for word in words if word.isdecimal()}:
            return list(titles)
    return named
