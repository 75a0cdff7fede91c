"""Each place where a student is named: a roster's row, a piece of work, a row of a score sheet."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from inventory_course.checker.variants import normalise_id
from inventory_course.grading.classlist.names import is_full, spellings
from inventory_course.grading.gradebook import records
from inventory_course.grading.gradebook.plain_rows import spare_rows, with_owners
from inventory_course.lms.base import Author, Person, is_team_name
from inventory_course.lms.people import NUMBERED_AFRESH, team_of
from inventory_course.lms.roster import Roster, read_roster, unpadded
from inventory_course.messages import CourseError

ROSTER = "roster.csv"
Kind = Literal["roster", "work", "member", "sheet", "missing"]
_RUN_TOGETHER_TEAM = re.compile(r"^(?:team|group)\S*$|(?:team|group)_?\d+$")
"""As Canvas spells the name of one."""


@dataclass(eq=False)
class Sighting:
    """What one row says about whose it is."""

    kind: Kind
    source: str
    """The assignment, or the roster's file."""
    key: str
    """The row's ``student``. For a member, that is the team's."""
    name: str = ""
    ids: set[str] = field(default_factory=set)
    """Logins and numbers that the student did not type, and that hold for the whole term."""
    lms_ids: dict[str, str] = field(default_factory=dict)
    """Ids in an LMS that hold for the whole term."""
    typed: str = ""
    """The ``STUDENT_ID``, which may be mistyped or copied."""
    is_copied: bool = False
    """Whether other work in this assignment has that ID too."""
    team: str = ""
    person: Person | None = None
    """The row of a roster: this one, or that which the work's number points to."""

    @property
    def place(self) -> str:
        """As the settings call it."""
        return f"{self.source}/{self.key}"

    @property
    def called(self) -> str:
        """The name, or else what stands for one."""
        return self.name or self.key


def sighting(kind: Kind, source: str, author: Author, key: str = "") -> Sighting:
    """Of ``author``, in the row ``key`` if that is not the author's own."""
    lasting = {lms: n for lms, n in author.lms_ids.items() if n and lms not in NUMBERED_AFRESH}
    stem = re.sub(r"_\d+$", "", author.student)
    is_numbered = stem != author.student and not lasting and (author.lms_ids or is_full(stem))
    ids = set() if is_numbered else {normalise_id(author.student)}
    name = author.name or (stem if is_numbered else "")
    return Sighting(kind, source, key or author.student, name, ids - {""}, lasting)


class Sightings:
    """All that the course's folder says of who is in the class, the rosters first."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.all: list[Sighting] = []
        self.remarks: list[str] = []
        self.unknown_teams: list[Sighting] = []
        """Work that looks like a team's, whose members nothing names."""
        self._rosters: dict[str, Roster | None] = {}
        if (root / ROSTER).is_file():
            self._roster(ROSTER)
        for roll in sorted(root.glob(".grading/*/class.json")):
            self.all += list(self._of_assignment(roll.parent))
        self.all.sort(key=lambda one: one.kind != "roster")

    def add_sheet(self, source: str, authors: list[Author]) -> None:
        """Take in rows that were typed. One may be for a team of the roster."""
        roster = self._rosters.get(ROSTER)
        for author in authors:
            members = _members(author, roster)
            self.all += _of_team(source, author, members) or [sighting("sheet", source, author)]

    def _roster(self, name: str) -> Roster | None:
        if name and name not in self._rosters:
            try:
                roster = self._rosters[name] = read_roster(self.root / name)
            except CourseError as error:
                self._rosters[name] = None
                self.remarks.append(f"The roster {name} was not used. {error}")
            else:
                self.all += [_of_roster(name, person) for person in roster.people]
        return self._rosters.get(name)

    def _of_assignment(self, folder: Path) -> Iterator[Sighting]:
        source, roll = folder.name, records.load(folder / "class.json")
        roster = self._roster(roll.get("roster", "")) or self._rosters.get(ROSTER)
        stored = records.Records(folder)
        works = {student: stored.handed_in(student) for student in stored.students()}
        spare = spare_rows(works)
        works = {key: work for key, work in works.items() if key not in spare} | with_owners(works)
        authors = {key: Author(key, work.name, work.lms_ids) for key, work in works.items()}
        typed = {key: unpadded(normalise_id(work.student_id)) for key, work in works.items()}
        users = Counter(typed.values())
        numbered = _by_number(authors, roster) if roster else {}
        for key, author in authors.items():
            members = [Author(**member) for member in roll.get("teams", {}).get(key, [])]
            members = members or _members(author, roster)
            yield from _of_team(source, author, members)
            if not members:
                one = sighting("work", source, author)
                one.typed, one.is_copied = typed[key], users[typed[key]] > 1
                one.person = numbered.get(key)
                if is_team_name(one.called) or _RUN_TOGETHER_TEAM.search(one.called):
                    self.unknown_teams.append(one)
                yield one
        for key in roll.get("missing", []):
            if key not in works:
                yield sighting("missing", source, Author(key, roll["names"].get(key, "")))


def _members(author: Author, roster: Roster | None) -> list[Author]:
    team = team_of(author, roster) if roster else []
    return [Author(person.label, person.name, person.lms_ids) for person in team]


def _of_team(source: str, team: Author, members: list[Author]) -> list[Sighting]:
    found = [sighting("member", source, member, team.student) for member in members]
    return [replace(one, team=team.name or team.student) for one in found]


def _of_roster(source: str, person: Person) -> Sighting:
    one = sighting("roster", source, Author(person.label, person.name, person.lms_ids))
    one.ids, one.person = set(map(normalise_id, person.identifiers)) - {""}, person
    return one


def _by_number(authors: Mapping[str, Author], roster: Roster) -> dict[str, Person]:
    """Whom each passing number means, if the roster is plainly this assignment's own sheet."""
    found = {
        key: person
        for key, author in authors.items()
        for lms in NUMBERED_AFRESH & author.lms_ids.keys()
        if (person := roster.by_id(author.lms_ids[lms], lms))
    }
    same = {k: p for k, p in found.items() if spellings(p.name) & spellings(authors[k].name)}
    return same if len(same) >= 0.9 * len(found) and 2 * len(same) > len(authors) else {}
