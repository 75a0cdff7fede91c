"""A feedback page for each student, and the class report. Both are single files, read offline."""

import math
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from inventory_course.files.atomic import write_file
from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.grading.gradebook.basis import notebooks_in
from inventory_course.grading.gradebook.database import Entry, Key
from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.records import Part, Records
from inventory_course.grading.gradebook.regrades import UNEXPLAINED, Regrade, Regrades, from_to
from inventory_course.grading.gradebook.standing import Standing
from inventory_course.grading.master import Course
from inventory_course.grading.pictures import Picture, has_images, words_and_pictures
from inventory_course.outline import SECTIONS

_STATES = {
    "right": "Right",
    "follow-through": "Right method",
    "partial": "Partly right",
    "wrong": "Not right",
    "form": "Not in the form asked for",
    "error": "Stopped with an error",
    "blank": "Not attempted",
    "waiting": "Not marked yet",
    "by-hand": "Marked by hand",
}

_TEMPLATES = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["points"] = lambda value: number(round(value, 2))
_TEMPLATES.globals.update(
    STATES=_STATES, SECTIONS=SECTIONS, UNEXPLAINED=UNEXPLAINED, from_to=from_to
)


def report_path(course: Course) -> Path:
    return course.root / "grades" / f"{course.assignment}-report.html"


def withdraw(course: Course, students: list[str]) -> None:
    """Remove the pages that show scores which are about to be replaced."""
    report_path(course).unlink(missing_ok=True)
    for student in students:
        for page in feedback_paths(course, student):
            page.unlink(missing_ok=True)


def feedback_paths(course: Course, student: str) -> list[Path]:
    """A student's page goes under each notebook's name, by which nbgrader's exchange returns it."""
    return [course.folder("feedback", student) / f"{master.name}.html" for master in course.masters]


def write_all(course: Course, standing: Standing, regrade: Regrade | None = None) -> None:
    """Write every page from the marks as they stand. ``regrade`` is one that is not on file yet."""
    records, tally = Records(course.state), _Tally()
    for row in standing.rows:
        if not row.version:  # nothing was handed in, or only plain nbgrader has seen it
            continue
        record = records.get(row.student)
        entry = standing.entries.get(row.student, Entry())
        parts, notes = [], []
        if record.result and row.auto_score is not None:
            parts = [_as_marked(part, entry) for part in record.result.parts]
            notes = record.handed_in.repairs + record.result.repairs
            tally.add(parts)
        page = _feedback(course, row, parts, notes, entry)
        for path in feedback_paths(course, row.student):
            write_file(path, page)
        for name in ("timestamp.txt", "submission_secret.txt"):  # for `nbgrader release_feedback`
            if (label := course.folder("submitted", row.student) / name).is_file():
                write_file(course.folder("feedback", row.student) / name, label.read_bytes())
    regrades = [*Regrades.of(course).past, *([regrade] if regrade else [])]
    write_file(report_path(course), _report(course, standing.rows, tally, regrades))


def _as_marked(part: Part, entry: Entry) -> Part:
    """A part with the gradebook's latest word on it. A marker's word replaces the test's."""
    points = entry.marks[part.notebook, part.name].points
    if points is None:
        return replace(part, points=None, state="waiting")
    if points == part.points:
        return part
    unexplained = replace(part, message="", mistake="", mistake_title="", section="")
    return replace(unexplained, points=points, state="by-hand")


def _render(template: str, **values: Any) -> bytes:
    return _TEMPLATES.get_template(template).render(**values).encode(errors="replace")


def _feedback(course: Course, row: Row, parts: list[Part], notes: list[str], entry: Entry) -> bytes:
    def heading(part: Part) -> str:
        problem = part.problem or "Questions"
        return f"{part.notebook}: {problem}" if len(course.masters) > 1 else problem

    def comment_on(part: Part) -> str:
        """Formgrader takes a comment on the answer cell, and the mark on its test."""
        return entry.comments.get((part.notebook, part.answer_cell or part.name), "")

    def answer_to(part: Part) -> list[str | Picture]:
        """The answer, in pieces. Its pictures are kept with the notebook, not in the record."""
        if part.by_hand and has_images(part.answer):
            cells = notebooks_in(course.folder("autograded", row.student)).get(part.notebook, [])
            cell = next((c for c in cells if nbgrader_metadata(c).get("grade_id") == part.name), {})
            if cell.get("cell_type") == "markdown":
                files = course.files_in(course.folder("submitted", row.student))
                return words_and_pictures(part.answer, cell.get("attachments"), files)
        return [part.answer]

    losses: dict[str, float] = defaultdict(float)
    for part in parts:
        if part.lost and part.section in SECTIONS:
            losses[part.section] += part.lost
    placed = set(map(comment_on, parts))
    return _render(
        "feedback.html",
        assignment=course.assignment,
        row=row,
        groups=[(title, list(group)) for title, group in groupby(parts, heading)],
        comment_on=comment_on,
        answer_to=answer_to,
        waiting=sum(part.max_points for part in parts if part.points is None),
        penalty=entry.penalty,
        revise=Counter(losses).most_common(3),
        comments=[comment for comment in entry.comments.values() if comment not in placed],
        notes=notes,
    )


@dataclass
class _Question:
    """How the class fared on one part."""

    part: Part
    states: Counter[str] = field(default_factory=Counter)
    marked: int = 0
    points: float = 0
    full_marks: int = 0

    @property
    def share(self) -> float | None:
        """Of its points, those that were earned. None while it is still being marked."""
        possible = self.marked * self.part.max_points
        return self.points / possible if possible and not self.states["waiting"] else None


class _Tally:
    """Running totals for the class, so that no student's parts need be kept."""

    def __init__(self) -> None:
        self.questions: dict[Key, _Question] = {}
        self.mistakes: dict[str, Part] = {}
        self.made_by: Counter[str] = Counter()
        self.made_in: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, parts: list[Part]) -> None:
        for part in parts:
            question = self.questions.setdefault((part.notebook, part.name), _Question(part))
            question.states[part.state] += 1
            if part.points is not None:
                question.marked += 1
                question.points += part.points
                if not part.lost and (part.max_points or part.state == "right"):
                    question.full_marks += 1
            if part.mistake:
                self.mistakes.setdefault(part.mistake, part)
                self.made_in[part.mistake][part.title] = None
        self.made_by.update({part.mistake for part in parts if part.mistake})


def _report(course: Course, rows: list[Row], tally: _Tally, regrades: list[Regrade]) -> bytes:
    scores = [row.score for row in rows if row.score is not None]
    full = rows[0].max_score
    tenths = Counter(min(max(int(10 * score / (full or 1) + 1e-9), 0), 9) for score in scores)
    commonest = sorted(tally.made_by, key=lambda key: (-tally.made_by[key], key))[:10]
    questions = tally.questions.values()
    hardest_first = sorted(questions, key=lambda q: math.inf if q.share is None else q.share)

    def link(row: Row) -> str:
        page = feedback_paths(course, row.student)[0]
        if not (row.version and page.is_relative_to(course.root)):
            return ""
        return f"../{quote(page.relative_to(course.root).as_posix(), errors='replace')}"

    return _render(
        "report.html",
        assignment=course.assignment,
        rows=rows,
        full=full,
        scores=scores,
        mean=statistics.fmean(scores) if scores else 0,
        median=statistics.median(scores) if scores else 0,
        tenths=[tenths[tenth] for tenth in range(10)],
        unmarked=sum(row.unmarked for row in rows),
        questions=hardest_first,
        struggling=[r for r in rows if r.auto_score is not None and 2 * r.auto_score < r.auto_max],
        mistakes=[(tally.mistakes[k], tally.made_by[k], tally.made_in[k]) for k in commonest],
        link=link,
        regrades=regrades[::-1],
        row_of={row.student: row for row in rows},
    )
