"""Whose a piece of work is, where the LMS's sheet lacks the id that its download gives.

The name decides, if one person and one piece of work have it. Otherwise the ``STUDENT_ID`` in the
notebook must bear the name out, and nothing is guessed.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from inventory_course.lms.base import Author, Person, is_team_name, name_words, names_agree
from inventory_course.lms.people import by_lms_id, by_roster_ids, team_of
from inventory_course.lms.roster import Roster
from inventory_course.lms.systems import SYSTEMS


class Match(NamedTuple):
    person: Person | None
    remark: str = ""
    """Why there is no person, or what the match rests on if that is more than the name."""


def _is_known_by_name(author: Author) -> bool:
    return not author.id_is_guess and any(SYSTEMS[lms].sheet_lacks_id for lms in author.lms_ids)


def match_by_name(authors: Iterable[Author], roster: Roster) -> dict[str, Match]:
    """By ``student``, for the authors who are known by name and are no team.

    ``authors`` is the whole class, since a namesake without a score is a namesake all the same.
    """
    everyone = [a for a in authors if not (a.members or team_of(a, roster))]
    authors = list(filter(_is_known_by_name, everyone))
    sure = {
        a.student: by_lms_id(a, roster) or roster.by_id(a.student) or by_roster_ids(a, roster)
        for a in authors
    }
    matches = {student: Match(person) for student, person in sure.items() if person}
    taken = {match.person.row for match in matches.values() if match.person}
    rest = [author for author in authors if author.student not in matches]
    named = {a.student: [p for p in _named(a, roster) if p.row not in taken] for a in rest}
    typed = {a.student: roster.by_any_id(a.student_id) if a.student_id else None for a in rest}
    by_name = Counter(person.row for people in named.values() for person in people)
    claimed = taken | by_name.keys()
    others = (author for author in everyone if not _is_known_by_name(author))
    by_name.update(person.row for other in others for person in roster.all_named(other.name))
    by_id = Counter(person.row for person in typed.values() if person)
    holds_ids = 2 * by_id.total() > len(rest)
    for author in rest:
        people, person = named[author.student], typed[author.student]
        is_own_id = person is not None and by_id[person.row] == 1
        if len(people) == 1 and by_name[people[0].row] == 1:
            differs = holds_ids and author.student_id and person != people[0]
            match = Match(
                people[0], "Matched by name, though STUDENT_ID differs." if differs else ""
            )
        elif people and is_own_id and person in people:
            match = Match(person, "Told from another student of this name by STUDENT_ID.")
        elif people:
            match = Match(None, _ambiguous(author))
        elif person and is_own_id and person.row not in claimed and _may_be(author, person):
            match = Match(person, f"Taken for {person.name}, going by STUDENT_ID.")
        else:
            match = Match(None)
        matches[author.student] = match
    return matches


def _named(author: Author, roster: Roster) -> list[Person]:
    """Those of this name. A school may have the LMS put a username or a number beside it."""
    words = author.name.split()
    for one, others in ((words[:1], words[1:]), (words[-1:], words[:-1])):
        person = roster.by_id("".join(one).strip("()"))
        if person and others and person in roster.all_named(" ".join(others)):
            is_part_of_name = set(name_words(one[0])) <= set(name_words(person.name))
            if not (is_part_of_name or roster.all_named(author.name)):
                return [person]
    return [p for p in roster.all_named(author.name) if not author.lms_ids.keys() & p.lms_ids]


def _may_be(author: Author, person: Person) -> bool:
    """Whether this could be another form of the person's name, and not a group's."""
    is_other = author.lms_ids.keys() & person.lms_ids
    may_be_group = " - " in author.name or is_team_name(author.name)
    return (
        bool(person.name)
        and names_agree(author.name, person.name)
        and not (is_other or may_be_group)
    )


def _ambiguous(author: Author) -> str:
    [(lms, number)] = author.lms_ids.items()
    return (
        f"More than one student is called {author.name}, and STUDENT_ID does not tell which this "
        f"is. Add a column called “{SYSTEMS[lms].id_titles[0]}” to the roster or the sheet, with "
        f"{number} in this student's row."
    )
