"""The class report, and the same report for each section alone."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import quote

from inventory_course.files.atomic import write_file
from inventory_course.grading.classlist import Student, class_list
from inventory_course.grading.collect.layouts import safe_key
from inventory_course.grading.gradebook.database import Key
from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.gradebook.regrades import UNEXPLAINED, Regrade, from_to
from inventory_course.grading.master import Course
from inventory_course.grading.reports import paths
from inventory_course.grading.reports.history import Graded, graded_before
from inventory_course.grading.reports.persisting import follow
from inventory_course.grading.reports.questions import Question
from inventory_course.grading.reports.rendering import render
from inventory_course.grading.reports.tally import Tally
from inventory_course.messages import natural_order


@dataclass
class _Group:
    """The whole class, or one section of it."""

    title: str
    path: Path
    people: list[Student]
    rows: list[Row]
    tally: Tally = field(default_factory=Tally)

    @property
    def scores(self) -> list[float]:
        return [row.score for row in self.rows if row.score is not None]

    @property
    def mean(self) -> float:
        return statistics.fmean(self.scores)

    @property
    def median(self) -> float:
        return statistics.median(self.scores)

    @property
    def unmarked(self) -> int:
        return sum(row.unmarked for row in self.rows)

    def with_status(self, status: str) -> list[Row]:
        return [row for row in self.rows if row.status == status]


class ClassReport:
    """Takes each submission in turn, and then writes the pages."""

    def __init__(self, course: Course, rows: list[Row], regrades: list[Regrade]) -> None:
        self._course, self._regrades = course, regrades
        people = class_list(course.root).students
        self._whole = _Group("", paths.report_path(course), people, rows)
        self._sections = _sections(course, self._whole)
        self._groups_of: dict[str, list[_Group]] = defaultdict(list)
        for group in (self._whole, *self._sections):
            for row in group.rows:
                self._groups_of[row.student].append(group)

    def add(self, student: str, parts: list[Part], asked: dict[Key, Question]) -> None:
        for group in self._groups_of[student]:
            group.tally.add(student, parts, asked)

    def write(self) -> None:
        for old in set(paths.section_reports(self._course)) - {s.path for s in self._sections}:
            old.unlink()
        earlier = graded_before(self._course)
        for group in (*self._sections, self._whole):
            write_file(group.path, self._page(group, earlier))

    def _page(self, group: _Group, earlier: list[Graded]) -> bytes:
        course, rows, is_whole = self._course, group.rows, group is self._whole
        full = rows[0].max_score
        tenths = Counter(min(max(int(10 * s / (full or 1) + 1e-9), 0), 9) for s in group.scores)
        row_of = {row.student: row for row in rows}
        followed = follow(group.people, earlier, course.assignment, group.tally.slips)

        def address(page: Path) -> str:
            up = "../" * len(group.path.parent.relative_to(course.root).parts)
            return up + quote(page.relative_to(course.root).as_posix(), errors="replace")

        def link(row: Row) -> str:
            page = paths.feedback_paths(course, row.student)[0]
            return address(page) if row.version and page.is_relative_to(course.root) else ""

        def own(regrade: Regrade) -> Regrade:
            return replace(regrade, moves=[m for m in regrade.moves if m.student in row_of])

        regrades = self._regrades if is_whole else [r for r in map(own, self._regrades) if r.moves]
        return render(
            "report.html",
            UNEXPLAINED=UNEXPLAINED,
            from_to=from_to,
            assignment=course.assignment,
            group=group,
            whole=self._whole,
            is_whole=is_whole,
            sections=self._sections if is_whole else [],
            full=full,
            tenths=[tenths[tenth] for tenth in range(10)],
            struggling=[r for r in rows if 2 * (r.auto_score or 0) < r.auto_max and _is_scored(r)],
            labels={q.part.title: q.question.label for q in group.tally.questions.values()},
            several_notebooks=len(course.masters) > 1,
            earlier=[graded.place.name for graded in earlier],
            followed=followed,
            address=address,
            link=link,
            regrades=regrades[::-1],
            row_of=row_of,
        )


def _is_scored(row: Row) -> bool:
    return row.auto_score is not None


def _sections(course: Course, whole: _Group) -> list[_Group]:
    """The sections, if there are two or more. A team's work is in that of each of its members."""
    people: dict[str, list[Student]] = defaultdict(list)
    for person in whole.people:
        people[person.section].append(person)
    people.pop("", None)
    groups, taken, placed = [], set[str](), set[str]()

    def add(title: str, name: str, members: list[Student], rows: list[Row]) -> None:
        path = paths.sections_folder(course) / f"{safe_key(name, taken)}-report.html"
        if rows:
            groups.append(_Group(title, path, members, rows))

    for name in sorted(people, key=natural_order):
        students = {key for one in people[name] for key in one.rows.get(course.assignment, [])}
        title = f"Section {name}" if len(name) <= 3 or name.isdigit() else name
        add(title, name, people[name], [row for row in whole.rows if row.student in students])
        placed |= students
    if len(groups) < 2:
        return []
    others = [person for person in whole.people if not person.section]
    add("No section", "no-section", others, [r for r in whole.rows if r.student not in placed])
    return groups
