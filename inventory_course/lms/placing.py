"""Which rows of an LMS's sheet each score goes into."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from inventory_course.lms.base import Author, Person, is_team_name, names_agree, split_keys
from inventory_course.lms.namesakes import Match
from inventory_course.lms.people import by_lms_id, by_roster_ids, team_of
from inventory_course.lms.roster import Roster
from inventory_course.lms.systems import SYSTEMS


class Place(NamedTuple):
    """A row for a student's score. A team has one for each member."""

    student: str
    label: str
    """What a message calls it."""
    person: Person


def with_ids(
    students: Collection[str], known: Mapping[str, Author] | None, lms: str
) -> list[Author]:
    """The authors. Of one that came from no LMS, a key like ``doejane_101`` may give the id."""
    keys = split_keys(students) if SYSTEMS[lms].id_titles else {}
    authors = []
    for student in students:
        author = (known or {}).get(student, Author(student))
        # Where the name is known apart from the key, the number may be another assignment's.
        key = keys.get(student) if not author.name or split_keys([author.name]) else None
        if key and not (author.lms_ids or author.members):
            author = Author(student, key.name, {lms: key.lms_id}, id_is_guess=known is not None)
        authors.append(author)
    return authors


def find_rows(
    authors: list[Author],
    roster: Roster,
    lms: str,
    by_name: Mapping[str, Match],
    everyone: Collection[Author],
) -> tuple[list[Place], list[str]]:
    """The rows that one score alone fits, and the students or members who have no such row.

    ``everyone`` includes those without a score, whose row a namesake's score must not take.
    """
    places, unmatched = [], []
    named = (roster.by_name(one.name) for author in everyone for one in author.members or [author])
    shared = {row for row, count in Counter(p.row for p in named if p).items() if count > 1}
    for author in authors:
        student = author.student
        if team := team_of(author, roster):
            places += [Place(student, f"{p.name or p.label} of {student}", p) for p in team]
            continue
        for member in author.members or [author]:
            label = f"{member.name or member.student} of {student}" if author.members else student
            match = by_name.get(student) or Match(_person(member, roster, lms, shared))
            if person := match.person:
                places.append(Place(student, label, person))
            else:
                unmatched.append(label)
    claims = Counter(place.person.row for place in places)
    unmatched += [place.label for place in places if claims[place.person.row] > 1]
    return [place for place in places if claims[place.person.row] == 1], unmatched


def list_people(authors: list[Author], lms: str) -> dict[str, tuple[Author, str]]:
    """For a new sheet: each person, and whose score they get, under what a message calls them."""
    numbers_teams = SYSTEMS[lms].numbers_teams
    are_teams = numbers_teams and any(a.members and a.lms_ids.get(lms) for a in authors)
    people = {}
    for author in authors:
        student = author.student
        if author.members and all(lms in member.lms_ids for member in author.members):
            for member in author.members:
                label = f"{member.name} ({member.lms_ids[lms]}) of {student}"
                people[label] = member, student
        else:
            people[student] = replace(author, lms_ids={}) if are_teams else author, student
    return people


def possible_teams(people: Collection[Author], roster: Roster | None) -> list[str]:
    """The names that are more like a team's than a person's, or that the roster mostly lacks."""
    names = [person.name for person in people if person.name and person.lms_ids]
    if set(names) == {"Participant"} or (len(names) > 2 and len(set(names)) == 1):
        return []  # under anonymous marking
    strangers = [name for name in names if not (roster and roster.all_named(name))]
    if roster and any(person.name for person in roster.people) and 2 * len(strangers) > len(names):
        return strangers
    return [name for name in names if is_team_name(name)] or list(filter(_is_no_name, strangers))


def _is_no_name(name: str) -> bool:
    """A person has two names and no digit, though a script without capitals may show no space."""
    is_one_word = len(name.split()) == 1 and name.upper() != name.lower()
    return is_one_word or any(map(str.isdigit, name))


def _person(author: Author, roster: Roster, lms: str, shared: Collection[int]) -> Person | None:
    by_key, by_id = roster.by_id(author.student), by_lms_id(author, roster)
    if by_key and author.student in by_key.lms_ids.values():
        # The key may be a number from the instructor's own list, and the LMS's only by chance.
        by_key = by_key if names_agree(author.name, by_key.name) else None
    if person := (by_key or by_id) if author.id_is_guess else (by_id or by_key):
        return person
    if person := by_roster_ids(author, roster):
        return person
    namesake = roster.by_name(author.name or author.student)
    if namesake and namesake.row in shared:
        return None
    # Where both have an id and the ids differ, the same name is somebody else.
    has_ids = namesake and lms in author.lms_ids and lms in namesake.lms_ids
    is_username = lms in author.lms_ids and not SYSTEMS[lms].id_titles
    return None if has_ids or is_username else namesake
