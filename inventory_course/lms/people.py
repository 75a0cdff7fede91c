"""Which people on a roster or an LMS's sheet a piece of work belongs to."""

from collections.abc import Iterator
from dataclasses import replace

from inventory_course.lms.base import Author, Owner, Person, names_agree
from inventory_course.lms.moodle import Moodle
from inventory_course.lms.roster import Roster
from inventory_course.lms.systems import SYSTEMS

NUMBERED_AFRESH = {Moodle.key}
"""The systems that give a student another number in each assignment."""


def by_lms_id(author: Author, roster: Roster) -> Person | None:
    """The person whose id in the LMS came with the work."""
    for lms, lms_id in author.lms_ids.items():
        person = roster.by_id(lms_id, lms)
        if person is None or (author.id_is_guess and not names_agree(author.name, person.name)):
            continue
        if SYSTEMS[lms].id_means(person, author.name, roster.sheet):
            return person
    return None


def by_id_in_any_column(author: Author, roster: Roster) -> Person | None:
    """Like ``by_lms_id``, for a column whose numbers may mean something else."""
    for lms, lms_id in author.lms_ids.items():
        person = roster.by_id(lms_id) if SYSTEMS[lms].id_in_any_column else None
        if person is not None and names_agree(author.name, person.name):
            return person
    return None


def by_roster_ids(author: Author, sheet: Roster) -> Person | None:
    """The one person in an LMS's sheet who shares an id with the author's row of the roster."""
    people = filter(None, map(sheet.by_id, author.listed_as))
    found = {person.row: person for person in people if names_agree(author.name, person.name)}
    return next(iter(found.values())) if len(found) == 1 else None


def team_of(author: Author, roster: Roster) -> list[Person]:
    """The members, if the work came under the name of one of the roster's teams."""
    if not author.lms_ids and roster.by_any_id(author.student):
        return []
    name = author.name or author.student
    if any(SYSTEMS[lms].sheet_lacks_id for lms in author.lms_ids) and not roster.all_named(name):
        return roster.team(name) or roster.team(name.rpartition(" - ")[0])  # "Owls - Ann Lee"
    return roster.team(name)


def settled(owner: Owner, roster: Roster | None) -> Owner:
    """The reading of a file's name that the roster bears out, or else the likeliest."""
    if not owner.other_readings:
        return owner
    readings = [owner, *owner.other_readings]
    listed = list(_on_roster(readings, roster)) if roster else []
    named = [reading for reading in listed if roster and _has_that_name(reading, roster)]
    for fitting in (listed, named):
        if len(fitting) == 1:
            return fitting[0]
    if not owner.is_guess:
        return owner
    lms, other = SYSTEMS[owner.lms].name, owner.other_readings[0].lms_id
    doubt = f"Taken for {lms}'s user {owner.lms_id}, but the file's name also fits user {other}."
    if listed:
        return replace(owner, flags=(f"{doubt} Both are on the roster.",))
    return replace(owner, notes=(f"{doubt} With {lms}'s sheet as the roster, this is checked.",))


def _on_roster(readings: list[Owner], roster: Roster) -> Iterator[Owner]:
    for reading in readings:
        author = Author(reading.student, reading.name, {reading.lms: reading.lms_id})
        if (
            by_lms_id(author, roster)
            or roster.by_id(reading.student)
            or by_id_in_any_column(author, roster)
            or _has_that_name(reading, roster)
        ):
            yield reading


def _has_that_name(reading: Owner, roster: Roster) -> bool:
    return bool(roster.by_name(reading.name) or roster.team(reading.name))
