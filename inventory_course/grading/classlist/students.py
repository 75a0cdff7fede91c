"""The class list: who there is, and which row of each assignment is whose."""

import difflib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from inventory_course.checker.variants import normalise_id
from inventory_course.files.typed_toml import read_toml
from inventory_course.grading.classlist.doubts import doubts
from inventory_course.grading.classlist.joining import Group, join, name_signs
from inventory_course.grading.classlist.names import spellings
from inventory_course.grading.classlist.sightings import Sighting, Sightings
from inventory_course.lms.base import Author, Person
from inventory_course.lms.roster import unpadded
from inventory_course.messages import CourseError, listed

SETTINGS = "term.toml"


@dataclass(eq=False)
class Student:
    """One person."""

    key: str
    """What most of their work came under, or else the roster's label. No two have the same."""
    name: str = ""
    section: str = ""
    person: Person | None = None
    """Their row of the roster."""
    lms_ids: dict[str, str] = field(default_factory=dict)
    """Their ids in an LMS that hold for the whole term."""
    rows: dict[str, list[str]] = field(default_factory=dict)
    """By assignment, the ``student`` of each row that is theirs, with work before ``missing``."""
    teams: dict[str, str] = field(default_factory=dict)
    """By assignment, the team with which they handed in."""
    team_rows: set[tuple[str, str]] = field(default_factory=set)
    """The assignment and the key of each row that they share with a team."""
    doubts: list[str] = field(default_factory=list)


class ClassList:
    """The students, in the order of their keys."""

    def __init__(self, found: Sightings, people: Mapping[str, Any]) -> None:
        self.remarks = found.remarks
        """Rosters and settings that could not be used."""
        placed = {one: name for name in sorted(people, key=len) for one in _rows(name, found.all)}
        self._groups = join([one for one in found.all if one not in placed])
        settled = self._settle(placed, people)
        order = {one: position for position, one in enumerate(found.all)}
        for group in self._groups:
            group.seen.sort(key=lambda one: order.get(one, len(order)))
        unsure = doubts(self._groups, settled, found.unknown_teams)
        self._students = {group: _student(group, unsure[group]) for group in self._groups}
        uses = Counter(student.key.casefold() for student in self._students.values())
        self._by_row: dict[tuple[str, str], list[Student]] = defaultdict(list)
        for group, student in self._students.items():
            if uses[student.key.casefold()] > 1:
                own = (one for one in group.seen if one.key == student.key)
                student.key = next(own, group.seen[0]).place
            for assignment, keys in student.rows.items():
                for key in keys:
                    self._by_row[assignment, key].append(student)
        self.students = sorted(self._students.values(), key=lambda s: (s.key.casefold(), s.key))

    def behind(self, assignment: str, key: str) -> list[Student]:
        """Whose a row of an assignment's grades is: one student's, or each member's of a team."""
        return self._by_row.get((assignment, key), [])

    def find(self, text: str, where: str) -> Student:
        """The one student of this key, id or name, which the instructor typed ``where``."""
        exact = [student for student in self.students if student.key == text]
        return exact[0] if exact else self._students[self._group(text, where)]

    def _group(self, text: str, where: str) -> Group:
        plain, spelt = normalise_id(text), spellings(text)
        for fits in (
            lambda x: x.kind != "member" and text in (x.place, x.key),
            lambda x: plain in x.ids or (x.kind != "member" and plain == normalise_id(x.key)),
            lambda x: bool(spelt & name_signs(x)) and (bool(x.name) or x.kind != "member"),
            lambda x: unpadded(plain) in {x.typed, *map(unpadded, x.ids)} - {""},
        ):
            found = [group for group in self._groups if any(map(fits, group.seen))]
            if len(found) == 1:
                return found[0]
            if found:
                choices = listed((f"“{group.seen[0].place}”" for group in found), 5)
                raise CourseError(f"{where}: “{text}” is several students. Write one of {choices}.")
        known = {name for group in self._groups for x in group.seen for name in (x.key, x.name)}
        raise CourseError(f"{where}: there is no student “{text}”. {_nearest(text, known)}")

    def _settle(self, placed: Mapping[Sighting, str], people: Mapping[str, Any]) -> set[Sighting]:
        """Give rows to the students whom the instructor names. Returns what was settled."""
        settled: set[Sighting] = set()
        rows = {one.place: (one, people[name]) for one, name in placed.items()}
        apart = {place for place, (one, who) in rows.items() if who in (place, one.key)}
        own: dict[str, Group] = defaultdict(lambda: Group([]))
        for one, who in (rows[place] for place in sorted(apart)):
            own[who].seen.append(one)
            settled.add(one)
        self._groups += own.values()
        for one, who in (row for place, row in rows.items() if place not in apart):
            names = who if isinstance(who, list) else [who]
            if not names or not all(isinstance(name, str | int) for name in names):
                raise CourseError(f'{SETTINGS}, [people]: write "{one.place}" = "STUDENT".')
            if len(names) > 1:
                one = Sighting("member", one.source, one.key, team=one.team or one.called)
            for name in names:
                self._group(str(name), f"{SETTINGS}, [people]").seen.append(copy := replace(one))
                settled.add(copy)
        return settled | set(placed)


def class_list(
    root: Path, sheets: Mapping[str, Sequence[Author]] | None = None, *, strict: bool = False
) -> ClassList:
    """The class, from the rosters and what has been graded. It takes no lock and writes nothing.

    ``sheets`` gives further rows by assignment, such as those of a paper exam. Unless ``strict``,
    settings that cannot be followed are passed over.
    """
    found = Sightings(root)
    known = {(one.source, one.key) for one in found.all}
    for source, authors in (sheets or {}).items():
        found.add_sheet(source, [one for one in authors if (source, one.student) not in known])
    try:
        people = read_toml(root / SETTINGS).get("people", {}) if (root / SETTINGS).is_file() else {}
        if not isinstance(people, dict):
            raise CourseError(f"{SETTINGS}: people is a heading. Write it as [people].")
        for name in people if strict else ():
            if not _rows(name, found.all):
                mend = _nearest(name, {one.place for one in found.all})
                raise CourseError(f"{SETTINGS}, [people]: there is no row “{name}”. {mend}")
        return ClassList(found, people)
    except CourseError as error:
        if strict:
            raise
        found.remarks.append(str(error))
        return ClassList(found, {})


def _rows(name: str, sightings: list[Sighting]) -> list[Sighting]:
    return [x for x in sightings if name == x.place or (name == x.key and x.kind != "roster")]


def _nearest(text: str, known: set[str]) -> str:
    near = difflib.get_close_matches(text, sorted(known), n=1)
    return f"Did you mean “{near[0]}”?" if near else "Copy it from the grades' student column."


def _student(group: Group, unsure: list[str]) -> Student:
    listed_as = [one.person for one in group.seen if one.kind == "roster" and one.person]
    works = Counter(one.key for one in group.seen if one.kind == "work")
    names = [one.name for one in group.seen if one.name]
    name = next((name for name in names if " " in name), names[0] if names else "")
    others = (one.key for one in group.seen if one.kind != "member")
    student = Student(
        key=works.most_common(1)[0][0] if works else next(others, name or group.seen[0].key),
        name=name,
        section=next((person.section for person in listed_as if person.section), ""),
        person=listed_as[0] if listed_as else None,
        doubts=list(dict.fromkeys(unsure)),
    )
    for one in sorted(group.seen, key=lambda one: one.kind == "missing"):
        if one.kind != "roster" and one.key not in student.rows.setdefault(one.source, []):
            student.rows[one.source].append(one.key)
        student.lms_ids |= one.lms_ids
        if one.team:
            student.teams[one.source] = one.team
            student.team_rows.add((one.source, one.key))
    return student
