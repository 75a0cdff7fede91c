"""The assignments that came before this one, and the mistakes that were made in them."""

import re
import statistics
from dataclasses import dataclass
from datetime import UTC, datetime

from nbgrader import api

from inventory_course.grading.gradebook.database import Book, open_gradebook
from inventory_course.grading.gradebook.intake import Roll
from inventory_course.grading.gradebook.records import Part, Records
from inventory_course.grading.master import Course
from inventory_course.grading.reports.feedback import as_marked
from inventory_course.grading.reports.tally import Kind, mistakes_in
from inventory_course.messages import CourseError
from inventory_course.outline import SECTIONS

_NUMBERED = re.compile(r"(\D*)(\d+)(.*)")


@dataclass(frozen=True)
class Place:
    """What tells where an assignment comes in the term. When it was graded tells nothing."""

    name: str
    when: float | None = None
    """When it was due, or else when the middle submission came in."""
    lessons: tuple[int, int] = (0, 0)
    """The first lesson that it asks about, and the last."""

    def is_before(self, other: "Place") -> bool:
        """By date; else by number, as quiz2 is before quiz10; else by the lessons covered."""
        if self.when and other.when and self.when != other.when:
            return self.when < other.when
        mine, theirs = _NUMBERED.fullmatch(self.name), _NUMBERED.fullmatch(other.name)
        if mine and theirs and mine[1].casefold() == theirs[1].casefold():
            return (int(mine[2]), mine[3]) < (int(theirs[2]), theirs[3])
        return self._coverage < other._coverage

    @property
    def _coverage(self) -> tuple[int, int, str]:
        """A test on lessons 1 to 6 comes after the set on lesson 6."""
        return self.lessons[1], -self.lessons[0], self.name


@dataclass(frozen=True)
class Graded:
    """An assignment, with each submission's mistakes by its ``student``."""

    place: Place
    made: dict[str, dict[Kind, Part]]


def graded_before(course: Course) -> list[Graded]:
    """The earlier assignments whose questions can name a mistake, in order."""
    folders = [path.parent for path in sorted(course.state.parent.glob("*/students"))]
    names = [folder.name for folder in folders if folder != course.state]
    if not names:
        return []
    others = []
    with open_gradebook(course) as book:
        this = _read(course, book.gradebook)
        for name in names:
            try:
                others.append(_read(Course(course.root, name), book.gradebook))
            except CourseError:  # It has been removed, or was graded by a newer release.
                continue
    earlier = [o for o in others if o.place.lessons[1] and o.place.is_before(this.place)]
    return sorted(earlier, key=lambda one: sum(o.place.is_before(one.place) for o in earlier))


def _read(course: Course, gradebook: api.Gradebook) -> Graded:
    records, entries = Records(course.state), Book(course, gradebook).entries()
    made, times, sections = {}, [], set()
    for record in map(records.get, records.students()):
        if record.result and record.student in entries:
            parts = record.result.parts
            made[record.student] = mistakes_in(as_marked(parts, entries[record.student]))
            sections |= {part.section for part in parts if not part.mistake}
        if record.handed_in.submitted_at:
            times.append(datetime.fromisoformat(record.handed_in.submitted_at).timestamp())
    lessons = [int(SECTIONS[key].lesson[:2]) for key in sections if key in SECTIONS] or [0]
    when = _due(course, gradebook) or (statistics.median(times) if times else None)
    return Graded(Place(course.assignment, when, (min(lessons), max(lessons))), made)


def _due(course: Course, gradebook: api.Gradebook) -> float | None:
    if due := Roll.of(course).due:
        return datetime.fromisoformat(due).timestamp()
    found = gradebook.db.query(api.Assignment).filter_by(name=course.assignment).first()
    return found.duedate.replace(tzinfo=UTC).timestamp() if found and found.duedate else None
