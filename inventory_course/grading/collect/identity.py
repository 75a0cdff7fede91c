"""Check each ``STUDENT_ID`` against the rest of the class and the roster."""

from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from inventory_course.checker.variants import normalise_id
from inventory_course.grading.collect.layouts import safe_key
from inventory_course.grading.collect.submission import Submission
from inventory_course.lms.base import Author, Person, names_agree
from inventory_course.lms.namesakes import Match, match_by_name
from inventory_course.lms.people import by_id_in_any_column, by_lms_id, team_of
from inventory_course.lms.roster import Roster, read_roster, unpadded
from inventory_course.lms.systems import SYSTEMS
from inventory_course.messages import listed


def identify(
    submissions: list[Submission], roster: Path | None = None, *, ids: bool = True
) -> tuple[list[Submission], list[str]]:
    """The class with its flags and those who are missing, and remarks on the roster as a whole.

    ``ids`` is False for an assignment that has no ``STUDENT_ID``.
    """
    remarks: list[str] = []
    if ids:
        submissions = _flag_ids(submissions)
    if roster:
        submissions, remarks = _apply_roster(submissions, read_roster(roster))
    submissions = [_with_team_note(submission) for submission in submissions]
    return sorted(submissions, key=lambda submission: submission.student.casefold()), remarks


def _with_team_note(submission: Submission) -> Submission:
    if submission.members:
        names = (member.name or member.student for member in submission.members)
        notes = [f"The work of a team: {listed(names, 12)}."]
    else:
        notes = [SYSTEMS[lms].team_without_members(submission.name) for lms in submission.lms_ids]
    return replace(submission, notes=(*submission.notes, *filter(None, notes)))


def _flag_ids(submissions: list[Submission]) -> list[Submission]:
    """Flag each notebook whose ID is blank, or is also in another student's."""
    users = defaultdict(list)
    for submission in submissions:
        users[normalise_id(submission.student_id)].append(submission.student)

    def checked(submission: Submission) -> Submission:
        typed = normalise_id(submission.student_id)
        if submission.original is None:
            return submission
        if not typed:
            return _flag(submission, "STUDENT_ID is blank, so the sample numbers were used.")
        if len(users[typed]) > 1:
            others = [student for student in users[typed][:4] if student != submission.student]
            more = " and others" if len(users[typed]) > 4 else ""
            return _flag(
                submission,
                f"STUDENT_ID “{submission.student_id}” is shared with {', '.join(others)}{more}.",
            )
        return submission

    return [checked(submission) for submission in submissions]


def _apply_roster(
    submissions: list[Submission], roster: Roster
) -> tuple[list[Submission], list[str]]:
    """Add names, flags and those who are missing; and return remarks on the roster as a whole."""
    submissions = [_with_members(submission, roster) for submission in submissions]
    by_name = match_by_name((submission.author for submission in submissions), roster)
    people = _match(submissions, roster, by_name)
    claims = Counter(person.row for found in people.values() for person in found)
    agrees = {
        s.student: _comparable(s.student_id)
        in (_comparable(text) for person in people[s.student] for text in person.identifiers)
        for s in submissions
        if people[s.student] and normalise_id(s.student_id)
    }
    remarks = roster.remarks()
    has_column = any(person.student_id for person in roster.people)
    holds_ids = has_column or 2 * sum(agrees.values()) >= len(agrees)
    if not holds_ids:
        remarks.append(
            "Most students typed a STUDENT_ID that is in no column of the roster. "
            "To have the IDs checked, give it a column called student_id."
        )
    absent = [person for person in roster.people if person.row not in claims]
    if _look_like_teams(submissions, people, len(absent)):
        remarks.append(
            "Most of the work came under names that are not the students' own. If those are "
            "teams, the other members are listed as missing, and must not be given 0. Give the "
            "roster a column called group, with each student's team."
        )
    result = []
    for submission in submissions:
        found, typed = people[submission.student], submission.student_id
        remark = by_name.get(submission.student, Match(None)).remark
        if not found:
            result.append(_flag(submission, remark or "Not found on the roster."))
            continue
        if remark:
            submission = replace(submission, notes=(*submission.notes, remark))
        if len(found) < len(submission.members):
            submission = _flag(submission, "Not every member was found on the roster.")
        if not (submission.members or _is_team_without_members(submission)):
            submission = replace(submission, name=found[0].name or submission.name)
        for person in found:
            if claims[person.row] > 1:
                submission = _flag(submission, f"Another submission is also {person.label}'s.")
        checkable = all(person.student_id for person in found) if has_column else holds_ids
        if not agrees.get(submission.student, True) and (checkable or roster.by_any_id(typed)):
            ids = ", ".join(f"“{person.student_id or person.label}”" for person in found)
            submission = _flag(submission, f"STUDENT_ID is “{typed}”, but the roster has {ids}.")
        result.append(submission)
    taken = {submission.student.casefold() for submission in submissions}
    result += [
        Submission(safe_key(p.label, taken), p.name, problem="Nothing handed in.", missing=True)
        for p in absent
    ]
    return result, remarks


def _with_members(submission: Submission, roster: Roster) -> Submission:
    """With the members that the roster gives it, unless the download named them."""
    team = team_of(submission.author, roster)
    members = tuple(Author(person.label, person.name, person.lms_ids) for person in team)
    return replace(submission, members=submission.members or members)


def _is_team_without_members(submission: Submission) -> bool:
    return any(SYSTEMS[lms].team_without_members(submission.name) for lms in submission.lms_ids)


def _look_like_teams(
    submissions: list[Submission], people: dict[str, list[Person]], absent: int
) -> bool:
    """Whether most work came from an LMS under strange names, with enough people left over."""
    strangers = sum(
        not any(names_agree(s.name, person.name) for person in people[s.student])
        for s in submissions
        if s.lms_ids and not s.members
    )
    return 2 * strangers > len(submissions) and absent >= strangers


def _match(
    submissions: list[Submission], roster: Roster, by_name: dict[str, Match]
) -> dict[str, list[Person]]:
    """Match by the LMS's id, then by name, and last by the ID that the student typed."""
    people = {submission.student: _surely(submission.author, roster) for submission in submissions}
    people |= {student: [person] if person else [] for student, (person, _) in by_name.items()}
    submissions = [submission for submission in submissions if submission.student not in by_name]
    for guess in (
        lambda s: roster.by_name(s.name or s.student),
        lambda s: by_id_in_any_column(s.author, roster),
        lambda s: roster.by_any_id(s.student_id),
    ):
        claimed = {person.row for found in people.values() for person in found}
        for submission in submissions:
            person = None if people[submission.student] else guess(submission)
            if person is not None and person.row not in claimed:
                people[submission.student] = [person]
    return people


def _surely(author: Author, roster: Roster) -> list[Person]:
    """A team's members, or the person whom an id points to."""
    if team := team_of(author, roster):
        return team
    found = (
        by_lms_id(one, roster)
        or roster.by_any_id(one.student)
        or (roster.by_name(one.name) if author.members else None)
        for one in author.members or [author]
    )
    return [person for person in found if person is not None]


def _comparable(student_id: str) -> str:
    return unpadded(normalise_id(student_id))


def _flag(submission: Submission, reason: str) -> Submission:
    return replace(submission, flags=(*submission.flags, reason))
