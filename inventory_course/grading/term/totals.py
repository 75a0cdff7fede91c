"""One student's term: what counts of each assignment, the total, and the reasons."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from typing import TypeVar

from inventory_course.grading.classlist import SETTINGS, ClassList, Student
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.term.lateness import penalty
from inventory_course.grading.term.scores import Assignment, Score
from inventory_course.grading.term.settings import Group, Settings
from inventory_course.grading.term.weighing import mean, to_drop
from inventory_course.lms.base import Author
from inventory_course.messages import CourseError, listed

T = TypeVar("T")


@dataclass
class Total:
    """A row of the term. Shares are out of 1."""

    student: Student
    scores: dict[str, Score] = field(default_factory=dict)
    groups: dict[str, Fraction] = field(default_factory=dict)
    points: Fraction = Fraction(0)
    """The plain sum of what counts, after penalties and drops."""
    max_points: Fraction = Fraction(0)
    so_far: Fraction | None = None
    """The share of the work that has a score."""
    waits_for: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def total(self) -> Fraction | None:
        return None if self.waits_for else self.so_far

    @property
    def status(self) -> str:
        return "incomplete" if self.total is None else "review" if self.doubts else "complete"


def score_of(student: Student, assignment: Assignment) -> Score:
    """The one score among the student's rows. One typed for them alone outranks their team's."""
    keys = [key for key in student.rows.get(assignment.name, []) if key in assignment.scores]
    own = [key for key in keys if (assignment.name, key) not in student.team_rows]
    if any(assignment.scores[key].is_typed for key in own):
        keys = own
    rows = [assignment.scores[key] for key in keys]
    nobody = Author(student.key)
    if assignment.from_notebooks:
        rows = [row for row in rows if row.state != "missing"]
        if not rows:
            return Score(nobody, Fraction(0), assignment.out_of, "missing")
    elif not rows:
        doubt = f"no row in {assignment.file}. Add one, with a number, absent or excused."
        return Score(nobody, None, None, "unknown", doubt)
    else:
        rows = [row for row in rows if row.state != "unknown"] or rows[:1]
    if len({(row.state, row.points, row.out_of) for row in rows}) == 1:
        return rows[0]
    doubt = f"the rows {listed(keys)} of {assignment.file} differ. Type the same score in each."
    return Score(nobody, None, None, "unknown", doubt)


class Term:
    """The settings, applied to a class and its scores."""

    def __init__(
        self, people: ClassList, assignments: Mapping[str, Assignment], settings: Settings
    ) -> None:
        self.people, self.settings = people, settings
        self.groups = settings.groups_of([a.name for a in assignments.values() if a.has_scores])
        named = {name for group in self.groups for name in group.members}
        self.assignments = {name: a for name, a in assignments.items() if name in named}
        self._extensions = self._by_student("extensions", settings.extensions)
        self._days_late = self._by_student("days_late", settings.days_late)
        self._excused = self._by_student("excused", settings.excused)

    def _by_student(
        self, heading: str, table: Mapping[tuple[str, str], T]
    ) -> dict[tuple[Student, str], T]:
        found: dict[tuple[Student, str], T] = {}
        where = f"{SETTINGS}, [{heading}]"
        for (who, name), value in table.items():
            student = self.people.find(who, where)
            if found.setdefault((student, name), value) != value:
                raise CourseError(f"{where}: {who} is there twice for {name}. Keep one line.")
        return found

    def totals(self) -> list[Total]:
        """For everyone who is on the roster or has a score, a doubt or work."""
        return [self._total(student) for student in self.people.students if self._counts(student)]

    def _counts(self, student: Student) -> bool:
        """One who has left the roster may still have rows that say that nothing came."""
        return student.person is not None or any(
            a.scores[key].state != "missing" or not a.from_notebooks
            for a in self.assignments.values()
            for key in student.rows.get(a.name, [])
            if key in a.scores
        )

    def _total(self, student: Student) -> Total:
        total = Total(student, doubts=list(student.doubts))
        total.scores = {name: score_of(student, a) for name, a in self.assignments.items()}
        weights = {group.name: group.weight for group in self.groups}
        for group in self.groups:
            if group.weight:
                self._add_group(total, group)
        if total.groups:
            total.so_far = mean(total.groups, weights)
        return total

    def _add_group(self, total: Total, group: Group) -> None:
        counted = {name: got for name in group.members if (got := self._counted(total, name))}
        if not counted:
            if group.members.keys().isdisjoint(total.waits_for):
                total.notes.append(f"The weight of {group.name} is shared among the rest.")
            return
        shares = {name: points / out_of for name, (points, out_of) in counted.items()}
        is_open = any(
            name in total.waits_for or (score.doubt or score.unmarked)
            for name, score in total.scores.items()
            if name in group.members
        )
        for name in to_drop(shares, group.members, group.drop):
            for_now = ", for now" if is_open else ""
            total.notes.append(f"{name}: dropped at {percent(shares.pop(name))}%{for_now}.")
        total.groups[group.name] = mean(shares, group.members)
        total.points += sum(counted[name][0] for name in shares)
        total.max_points += sum(counted[name][1] for name in shares)

    def _counted(self, total: Total, name: str) -> tuple[Fraction, Fraction] | None:
        """The points after any penalty, and their maximum, unless it is excused or not known."""
        student, assignment, score = total.student, self.assignments[name], total.scores[name]
        if score.state == "excused" or (student, name) in self._excused:
            total.notes.append(f"{name}: excused.")
            if score.state == "missing":
                total.scores[name] = Score(score.author, None, None, "excused")
            return None
        if score.points is None or not score.out_of:
            total.waits_for.append(name)
            why = score.doubt or f"{assignment.file} has no max_score above 0."
            total.doubts.append(f"{name}: {why if assignment.has_scores else 'not graded yet.'}")
            return None
        if score.state == "missing":
            what = "missing" if assignment.from_notebooks else "absent"
            total.notes.append(f"{name}: {what}, so it counts 0.")
        if score.doubt:
            total.doubts.append(f"{name}: {score.doubt}")
        if score.unmarked:
            total.doubts.append(f"{name}: written answers not yet marked ({score.unmarked}).")
        if name in student.teams:
            is_shared = (name, score.author.student) in student.team_rows
            how = "with" if is_shared else "a score of their own, in place of that of"
            total.notes.append(f"{name}: {how} the team {student.teams[name]}.")
        return score.points - self._penalty(total, assignment, score), score.out_of

    def _penalty(self, total: Total, assignment: Assignment, score: Score) -> Fraction:
        """A team hands in once, so what is set for one member holds for all."""
        name = assignment.name
        team = self.people.behind(name, score.author.student) if score.state == "scored" else []
        keys = [(member, name) for member in team or [total.student]]
        extensions = [self._extensions[key] for key in keys if key in self._extensions]
        days = max((self._days_late[key] for key in keys if key in self._days_late), default=None)
        total.notes += [f"{name}: extension {_length(e)}." for e in dict.fromkeys(extensions)]
        due = self.settings.due.get(name, assignment.due)
        taken = penalty(score, self.settings.late, due, extensions, days)
        if taken.note:
            (total.doubts if taken.is_doubt else total.notes).append(f"{name}: {taken.note}")
        return taken.points


def percent(share: Fraction | None) -> str:
    """To two decimals, with a half rounded up."""
    return "" if share is None else number((share * 20_000 + 1) // 2 / 100)


def _length(extension: Fraction | datetime) -> str:
    if isinstance(extension, datetime):
        return f"until {extension:%Y-%m-%d %H:%M %Z}".strip()
    return "of 1 day" if extension == 1 else f"of {number(float(extension))} days"
