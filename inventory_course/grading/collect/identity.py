"""Check each ``STUDENT_ID`` against the rest of the class and the roster."""

from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from inventory_course.checker.variants import normalise_id
from inventory_course.grading.collect.layouts import safe_key
from inventory_course.grading.collect.submission import Submission
from inventory_course.lms.base import Person
from inventory_course.lms.roster import Roster, read_roster, unpadded
from inventory_course.lms.systems import SYSTEMS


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
    return sorted(submissions, key=lambda submission: submission.student.casefold()), remarks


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
    people = _match(submissions, roster)
    claims = Counter(person.row for person in people.values())
    agrees = {
        s.student: _comparable(s.student_id) in map(_comparable, people[s.student].identifiers)
        for s in submissions
        if s.student in people and normalise_id(s.student_id)
    }
    remarks = roster.remarks()
    has_column = any(person.student_id for person in roster.people)
    holds_ids = has_column or 2 * sum(agrees.values()) >= len(agrees)
    if not holds_ids:
        remarks.append(
            "Most students typed a STUDENT_ID that is in no column of the roster. "
            "To have the IDs checked, give it a column called student_id."
        )
    result = []
    for submission in submissions:
        person, typed = people.get(submission.student), submission.student_id
        if person is None:
            result.append(_flag(submission, "Not found on the roster."))
            continue
        submission = replace(submission, name=person.name or submission.name)
        if claims[person.row] > 1:
            submission = _flag(submission, f"Another submission is also {person.label}'s.")
        checkable = bool(person.student_id) if has_column else holds_ids
        if not agrees.get(submission.student, True) and (checkable or roster.by_any_id(typed)):
            listed = person.student_id or person.label
            reason = f"STUDENT_ID is “{typed}”, but the roster has “{listed}”."
            submission = _flag(submission, reason)
        result.append(submission)
    taken = {submission.student.casefold() for submission in submissions}
    result += [
        Submission(safe_key(p.label, taken), p.name, problem="Nothing handed in.", missing=True)
        for p in roster.people
        if p.row not in claims
    ]
    return result, remarks


def _match(submissions: list[Submission], roster: Roster) -> dict[str, Person]:
    """Match by the LMS's id, then by name, and last by the ID that the student typed."""
    people = {}
    for submission in submissions:
        by_lms = (roster.by_id(text, lms) for lms, text in submission.lms_ids.items())
        person = next(by_lms, None) or roster.by_any_id(submission.student)
        for lms in SYSTEMS.values():
            if person is None and lms.id_in_any_column and lms.key in submission.lms_ids:
                person = roster.by_id(submission.lms_ids[lms.key])
        if person is not None:
            people[submission.student] = person
    for guess in (
        lambda s: roster.by_name(s.name or s.student),
        lambda s: roster.by_any_id(s.student_id),
    ):
        claimed = {person.row for person in people.values()}
        for submission in submissions:
            person = None if submission.student in people else guess(submission)
            if person is not None and person.row not in claimed:
                people[submission.student] = person
    return people


def _comparable(student_id: str) -> str:
    return unpadded(normalise_id(student_id))


def _flag(submission: Submission, reason: str) -> Submission:
    return replace(submission, flags=(*submission.flags, reason))
