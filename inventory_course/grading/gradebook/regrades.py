"""Whose marks a regrade moved, and why.

The marks that are about to be replaced are saved first, and stay until a run has compared them with
the new ones. So the run that finishes the work of an interrupted one tells of both.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from math import isclose
from typing import Any

from inventory_course.grading.gradebook import records as state
from inventory_course.grading.gradebook.basis import (
    basis_then,
    cell_name,
    changes_to_all,
    changes_to_question,
    instructor_s_changes,
)
from inventory_course.grading.gradebook.database import Entry, Mark
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.intake import folder_digest
from inventory_course.grading.gradebook.records import Basis, Record, Result
from inventory_course.grading.master import Course
from inventory_course.messages import listed

UNEXPLAINED = "nothing known changed"
_WORK = "the student's work changed"
_PLAIN = "the earlier mark was plain nbgrader's"


@dataclass
class Step:
    """One question's mark before and after. None where it had no mark, or has none."""

    question: str
    before: float | None
    after: float | None
    causes: list[str]

    def __str__(self) -> str:
        return f"{self.question} {from_to(self.before, self.after)}"


@dataclass
class Move:
    """One student's computed score before and after, and the questions that account for that."""

    student: str
    before: float | None
    after: float | None
    steps: list[Step]


@dataclass
class Regrade:
    """One finished regrade."""

    when: str
    count: int
    """How many submissions were graded again."""
    old_max: float
    new_max: float
    moves: list[Move]

    @property
    def headline(self) -> str:
        """What happened, in one line."""
        count = "1 submission" if self.count == 1 else f"{self.count} submissions"
        moved = f"marks moved in {len(self.moves)}" if self.moves else "no mark moved"
        if isclose(self.old_max, self.new_max):
            return f"Regraded {count}: {moved}."
        return f"Regraded {count}: {moved}. The maximum went {from_to(self.old_max, self.new_max)}."

    def by_cause(self) -> dict[str, list[Move]]:
        """For each cause, the moves with only the steps that it explains. The commonest first."""
        groups: dict[str, list[Move]] = defaultdict(list)
        for move in self.moves:
            steps = defaultdict(list)
            for step in move.steps:
                steps["; ".join(step.causes)].append(step)
            for cause, explained in steps.items():
                groups[cause].append(Move(move.student, move.before, move.after, explained))
        return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


@dataclass
class _Earlier:
    """A submission's automatic marks, by ``NOTEBOOK/CELL``, and what they rested on."""

    marks: dict[str, float | None]
    penalty: float
    basis: Basis
    filed: str = ""
    tests: str = ""
    hit_limit: bool = False
    failed: bool = False
    plain: bool = False
    """Whether plain nbgrader gave them."""


@dataclass
class Regrades:
    """The content of ``regrades.json``."""

    past: list[Regrade] = field(default_factory=list)
    waiting: dict[str, _Earlier] = field(default_factory=dict)

    @classmethod
    def of(cls, course: Course) -> "Regrades":
        stored = state.load(course.state / "regrades.json")
        waiting = {
            student: _Earlier(**{**earlier, "basis": Basis(**earlier["basis"])})
            for student, earlier in stored.get("waiting", {}).items()
        }
        return cls(list(map(_read_regrade, stored.get("past", []))), waiting)

    def begin(self, course: Course, records: Iterable[Record], entries: dict[str, Entry]) -> None:
        """Save the marks of those who are about to be graded, if they have been before."""
        for record in records:
            entry = entries.get(record.student, Entry())
            if record.student not in self.waiting and (earlier := _earlier(course, record, entry)):
                self.waiting[record.student] = earlier
        if self.waiting:
            state.save(course.state / "regrades.json", vars(self))

    def compare(self, course: Course, entries: dict[str, Entry]) -> Regrade | None:
        """The regrade that has just been done, if there was one."""
        records, moves, maxima = state.Records(course.state), [], []
        for student, earlier in sorted(self.waiting.items(), key=lambda item: item[0].casefold()):
            result = records.get(student).result
            if not (result and result.basis) or (earlier.failed and result.failure):
                continue
            maxima.append((sum(earlier.basis.points.values()), sum(result.basis.points.values())))
            move = _move(student, earlier, result, result.basis, entries.get(student, Entry()))
            if move.steps:
                moves.append(move)
        if not maxima:
            return None
        return Regrade(f"{datetime.now():%Y-%m-%d %H:%M}", len(maxima), *maxima[0], moves)

    def finish(self, course: Course, regrade: Regrade | None) -> None:
        """Add the regrade to the past ones, and let the earlier marks go."""
        if self.waiting:
            self.past += [regrade] if regrade else []
            self.waiting = {}
            state.save(course.state / "regrades.json", vars(self))


def doubt_unexplained(records: state.Records, regrade: Regrade) -> None:
    """Put up for review each submission whose mark moved for no known cause."""
    for move in regrade.by_cause().get(UNEXPLAINED, []):
        record = records.get(move.student)
        doubt = (
            f"A regrade moved {listed(map(str, move.steps))}, though {UNEXPLAINED}. "
            "The answer may depend on chance, or on how fast it runs."
        )
        if record.result and doubt not in record.result.doubts:
            record.result.doubts.append(doubt)
            records.put(record)


def from_to(before: float | None, after: float | None) -> str:
    """A change of mark, in words."""
    was, now = ("no mark" if x is None else number(x) for x in (before, after))
    return f"from {was} to {now}"


def _read_regrade(stored: dict[str, Any]) -> Regrade:
    moves = [Move(**{**m, "steps": [Step(**s) for s in m["steps"]]}) for m in stored["moves"]]
    return Regrade(**{**stored, "moves": moves})


def _earlier(course: Course, record: Record, entry: Entry) -> _Earlier | None:
    result, autograded = record.result, folder_digest(course, "autograded", record.student)
    if result and autograded in ("", result.autograded):
        marks = {part.key: part.points for part in result.parts}
        earlier = _Earlier(marks, entry.penalty, basis_then(course, record), result.filed)
        earlier.tests, earlier.hit_limit = result.tests, bool(result.limits)
        earlier.failed = bool(result.failure)
        return earlier
    if not (autograded and entry.marks):
        return None
    basis = basis_then(course, Record(record.student))
    marks = {"/".join(key): mark.auto for key, mark in entry.marks.items()}
    return _Earlier(marks, entry.penalty, basis, plain=True)


def _move(student: str, earlier: _Earlier, result: Result, now: Basis, entry: Entry) -> Move:
    """Today's marks by hand count on both sides, since a regrade does not move them."""
    by_hand = {"/".join(key): mark for key, mark in entry.marks.items()}

    def counted(automatic: dict[str, float | None]) -> dict[str, float | None]:
        marks = {key: by_hand.get(key, Mark(None, None, None, False)) for key in automatic}
        return {k: Mark(automatic[k], m.manual, m.extra, False).points for k, m in marks.items()}

    def total(marks: dict[str, float | None], penalty: float) -> float:
        return round(sum(points or 0 for points in marks.values()) - penalty, 6)

    before, after = counted(earlier.marks), counted({p.key: p.points for p in result.parts})
    old, new = total(before, earlier.penalty), total(after, entry.penalty)
    work = [_WORK] if earlier.filed and earlier.filed != result.filed else []
    if result.failure:
        causes = [*work, "the work could not be graded"]
        return Move(student, old, None, [Step("all questions", old, None, causes)])
    if earlier.failed:
        causes = work or ["grading had failed before"]
        return Move(student, None, new, [Step("all questions", None, new, causes)])
    steps = []
    for key in after | before:
        was, is_now = before.get(key), after.get(key)
        if not isclose(was or 0, is_now or 0, abs_tol=1e-6):
            causes = _causes(key, earlier, result, now, is_now or 0)
            steps.append(Step(cell_name(key).removesuffix("-test"), was, is_now, causes))
    if not isclose(earlier.penalty, entry.penalty, abs_tol=1e-6):
        causes = ["the late penalty changed"]
        steps.append(Step("late penalty", 0 - earlier.penalty, 0 - entry.penalty, causes))
    return Move(student, old, new, steps)


def _causes(key: str, earlier: _Earlier, result: Result, now: Basis, points: float) -> list[str]:
    """Every change that could have moved one question's mark to ``points``."""
    then = earlier.basis
    own = changes_to_question(then, now, key)
    if key not in then.points or key not in now.points:
        return own
    scaled = (earlier.marks.get(key) or 0) * now.points[key], points * then.points[key]
    if then.points[key] != now.points[key] and isclose(*scaled, abs_tol=1e-4):
        return own[:1]  # the same share of other points
    causes = [_WORK] if earlier.filed and earlier.filed != result.filed else []
    causes += own + changes_to_all(then, now)
    if earlier.plain:
        return [*causes, _PLAIN]
    if (earlier.hit_limit or result.limits) and then.limits not in ("", now.limits):
        causes.append("the limit on time or memory changed")
    if not then.package:
        causes.append("the course's package was upgraded")
    elif then.package != now.package:
        causes.append("the course's package changed")
    if not causes and earlier.tests != result.tests:
        return instructor_s_changes(then, now) or ["another cell of the solution was edited"]
    return causes or [UNEXPLAINED]
