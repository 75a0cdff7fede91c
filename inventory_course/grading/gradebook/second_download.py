"""How the work in a download stands to that on file: whose it is, and which is the later."""

import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from inventory_course.grading.collect.layouts import safe_key
from inventory_course.grading.gradebook.records import HandedIn
from inventory_course.lms.base import Author


def members_of(work: HandedIn) -> tuple[Author, ...]:
    return tuple(
        Author(f"{name}_{number}", name, dict.fromkeys(work.lms_ids, number))
        for number, name in work.members.items()
    )


def is_anonymous(work: HandedIn) -> bool:
    return any(number.startswith("anon_") for number in work.lms_ids.values()) and not work.name


def under_known_keys(
    download: dict[str, HandedIn], on_file: dict[str, HandedIn]
) -> Iterator[tuple[str, str, HandedIn]]:
    """Each piece of work, after its key in the download and the key to file it under."""
    known = {_caseless(student): student for student in on_file}
    # A student's name may change between downloads. Their number in the LMS does not, and
    # neither does the number of their file when an anonymous assignment shows its names.
    by_id = {pair: s for s, work in on_file.items() for pair in work.lms_ids.items() if pair[1]}
    by_file = {work.attempt: s for s, work in on_file.items() if is_anonymous(work)}
    in_team = {
        pair: student
        for student, work in on_file.items()
        for member in members_of(work)
        for pair in member.lms_ids.items()
    }
    for key, new in download.items():
        alone = {
            by_id[pair]: member
            for member in members_of(new)
            for pair in member.lms_ids.items()
            if pair in by_id
        }
        if len(alone) > 1:  # They were graded one by one, and each may have marks given by hand.
            keys = {member.student: student for student, member in alone.items()}
            for member in members_of(new):
                name = f"{new.name}-{member.name}"
                own = replace(new, name=name, lms_ids=dict(member.lms_ids), members={})
                yield key, keys.get(member.student) or safe_key(member.student, set()), own
            continue
        team = next(filter(None, map(in_team.get, new.lms_ids.items())), None)
        if team and new.name.startswith(f"{on_file[team].name}-"):  # a download of one member
            was = on_file[team]
            yield key, team, replace(new, name=was.name, lms_ids=was.lms_ids, members=was.members)
            continue
        same = [
            known.get(_caseless(key)),
            *map(by_id.get, new.lms_ids.items()),
            *alone,
            by_file.get(new.attempt) if new.attempt else None,
        ]
        yield key, next(filter(None, same), key), new


def may_be_later(new: HandedIn, old: HandedIn, newest: int) -> bool:
    """Whether a file with a lower number came in a download that was made after the one on file.

    A student can hand in an earlier upload again, and it keeps its number.
    """
    by_numbers = bool(new.attempt and not new.submitted_at)
    return by_numbers and (newest > old.attempt or (new.late and not old.late))


def _caseless(key: str) -> str:
    """Keys that Windows or macOS takes for one folder are one student everywhere."""
    return unicodedata.normalize("NFC", key).casefold()


def is_older(new: HandedIn, old: HandedIn) -> bool:
    """Whether a download is from before the work on file. Not every LMS gives times."""
    if new.submitted_at and old.submitted_at:
        return new.submitted_at < old.submitted_at
    if new.attempt and old.attempt and new.lms_ids == old.lms_ids:
        return new.attempt < old.attempt
    return bool(new.lms_ids) and new.downloaded in old.superseded
