"""Which mistakes the same people made in an earlier assignment, and again in this one."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from inventory_course.grading.classlist import Student
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.reports.history import Graded
from inventory_course.grading.reports.tally import Kind, Slips


@dataclass
class Followed:
    """One kind of mistake, followed from the earlier assignments into this one."""

    kind: Kind
    part: Part
    """The latest part that shows it, which has the lesson to teach again."""
    earlier: set[str] = field(default_factory=set)
    """The assignments in which it was made."""
    titles: set[str] = field(default_factory=set)
    """What it was called in them."""
    made: int = 0
    chances: int = 0
    """Of those who made it, how many attempted a question here that could show it."""
    again: list[tuple[str, str]] = field(default_factory=list)
    """The name of each who made it again, and the ``student`` of their submission."""


def follow(
    people: list[Student], earlier: list[Graded], assignment: str, slips: Mapping[str, Slips]
) -> list[Followed]:
    """Each mistake of the earlier assignments, with those that most people made again first."""
    found: dict[Kind, Followed] = {}
    for person in people:
        kinds = set()
        for graded in earlier:
            name = graded.place.name
            for kind, part in graded.made.get(_work(person, name), {}).items():
                followed = found.setdefault(kind, Followed(kind, part))
                followed.earlier.add(name)
                followed.titles.add(part.mistake_title)
                kinds.add(kind)
        now = slips.get(student := _work(person, assignment), Slips({}, set()))
        for kind in kinds:
            followed = found[kind]
            followed.made += 1
            followed.chances += kind in now.chances
            if kind in now.made:
                followed.part = now.made[kind]
                followed.again.append((person.name or person.key, student))
    return sorted(found.values(), key=lambda one: (-len(one.again), -one.chances, one.kind))


def _work(person: Student, assignment: str) -> str:
    """The ``student`` under which their work, or their team's, was graded."""
    return next(iter(person.rows.get(assignment, [])), "")
