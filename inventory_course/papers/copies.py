"""Who gets a paper, and the rows of the score sheet that follow from that."""

from collections import Counter
from pathlib import Path
from string import ascii_uppercase

from inventory_course.lms.roster import read_roster
from inventory_course.messages import CourseError
from inventory_course.papers.dealing import Copy
from inventory_course.papers.folder import Record

VERSIONS = 4


def students(root: Path, record: Record) -> tuple[list[Copy], list[str]]:
    """Everyone on the roster, if there is one, and remarks on that file."""
    path = root / (record.roster or "roster.csv")
    if not (record.roster or path.is_file()):
        return [], []
    roster, found = read_roster(path), []
    for person in roster.people:
        # A later roster may put another of a student's IDs first. Their paper stays the same.
        known = (text for text in person.identifiers if Copy(text).identity in record.papers)
        found.append(Copy(next(known, person.label), person.name))
    [(identity, times)] = Counter(copy.identity for copy in found).most_common(1)
    if times > 1:
        raise CourseError(
            f"{path} has {times} rows for the {identity}. Give each student one row, and an ID "
            "of their own."
        )
    return found, roster.remarks()


def lettered(versions: int) -> list[Copy]:
    """Versions A, B and so on."""
    return [Copy(letter=letter) for letter in ascii_uppercase[: versions or VERSIONS]]
