"""A feedback page for each student, and the class report. Both are single files, read offline."""

import math
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from inventory_course.files.atomic import write_file
from inventory_course.grading.gradebook.database import Entry
from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.records import Part, Records
from inventory_course.grading.gradebook.standing import Standing
from inventory_course.grading.master import Course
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
_TEMPLATES.globals.update(STATES=_STATES, SECTIONS=SECTIONS)


@dataclass(frozen=True)
class _Shown:
    """A part with the gradebook's latest word on it."""

    part: Part
    comment: str

    @property
    def lost(self) -> float:
        return 0 if self.part.points is None else max(self.part.max_points - self.part.points, 0)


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


def write_all(course: Course, standing: Standing) -> None:
    """Write every page from the marks as they stand."""
    records, tally = Records(course.state), _Tally()
    for row in standing.rows:
        if not row.version:  # nothing was handed in, or only plain nbgrader has seen it
            continue
        record = records.get(row.student)
        shown, notes = [], []
        if record.result and row.auto_score is not None:
            shown = _with_marks(record.result.parts, standing.entries[row.student])
            notes = record.handed_in.repairs + record.result.repairs
            tally.add(shown)
        page = _feedback(course, row, shown, notes, standing.entries.get(row.student, Entry()))
        for path in feedback_paths(course, row.student):
            write_file(path, page)
        for name in ("timestamp.txt", "submission_secret.txt"):  # for `nbgrader release_feedback`
            if (label := course.folder("submitted", row.student) / name).is_file():
                write_file(course.folder("feedback", row.student) / name, label.read_bytes())
    write_file(report_path(course), _report(course, standing.rows, tally))


def _with_marks(parts: list[Part], entry: Entry) -> list[_Shown]:
    shown = []
    for part in parts:
        points = entry.marks[part.notebook, part.name].points
        state = "waiting" if points is None else part.state if points == part.points else "by-hand"
        if state == "by-hand":  # the marker's word replaces the test's
            part = replace(part, message="", mistake="", mistake_title="", section="")
        # Formgrader takes a comment on the answer cell, and the mark on its test.
        comment = entry.comments.get((part.notebook, part.answer_cell or part.name), "")
        shown.append(_Shown(replace(part, points=points, state=state), comment))
    return shown


def _render(template: str, **values: Any) -> bytes:
    return _TEMPLATES.get_template(template).render(**values).encode(errors="replace")


def _feedback(
    course: Course, row: Row, shown: list[_Shown], notes: list[str], entry: Entry
) -> bytes:
    def heading(item: _Shown) -> str:
        where = f"{item.part.notebook}: " * (len(course.masters) > 1)
        return where + (item.part.problem or "Questions")

    losses: dict[str, float] = defaultdict(float)
    for item in shown:
        if item.lost and item.part.section in SECTIONS:
            losses[item.part.section] += item.lost
    placed = {item.comment for item in shown}
    return _render(
        "feedback.html",
        assignment=course.assignment,
        row=row,
        groups=[(title, list(items)) for title, items in groupby(shown, heading)],
        waiting=sum(item.part.max_points for item in shown if item.part.points is None),
        penalty=entry.penalty,
        revise=sorted(losses.items(), key=lambda loss: -loss[1])[:3],
        comments=[comment for comment in entry.comments.values() if comment not in placed],
        notes=notes,
    )


class _Tally:
    """Running totals for the class, so that no student's parts need be kept."""

    def __init__(self) -> None:
        self.parts: dict[tuple[str, str], Part] = {}
        self.counts: dict[tuple[str, str], dict[str, float]] = defaultdict(
            lambda: defaultdict(float)
        )
        self.mistakes: dict[str, Part] = {}
        self.made_by: Counter[str] = Counter()
        self.made_in: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, shown: list[_Shown]) -> None:
        for part in (item.part for item in shown):
            key = part.notebook, part.name
            self.parts.setdefault(key, part)
            counts = self.counts[key]
            counts[part.state] += 1
            if part.points is not None:
                counts["marked"] += 1
                counts["points"] += part.points
                counts["full"] += part.points >= part.max_points
            if part.mistake:
                self.mistakes.setdefault(part.mistake, part)
                self.made_in[part.mistake][part.title] = None
        self.made_by.update({item.part.mistake for item in shown} - {""})

    def questions(self) -> list[dict[str, Any]]:
        """Each part's figures, the hardest first. One that is still being marked comes last."""
        questions = []
        for key, part in self.parts.items():
            counts = self.counts[key]
            known = counts["marked"] and part.max_points and not counts["waiting"]
            share = counts["points"] / (counts["marked"] * part.max_points) if known else None
            questions.append({"part": part, "share": share, "counts": counts})
        return sorted(questions, key=lambda q: math.inf if q["share"] is None else q["share"])


def _report(course: Course, rows: list[Row], tally: _Tally) -> bytes:
    scores = [row.score for row in rows if row.score is not None]
    full = rows[0].max_score
    tenths = Counter(min(max(int(10 * score / (full or 1) + 1e-9), 0), 9) for score in scores)
    commonest = sorted(tally.made_by.items(), key=lambda item: (-item[1], item[0]))[:10]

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
        questions=tally.questions(),
        struggling=[r for r in rows if r.auto_score is not None and 2 * r.auto_score < r.auto_max],
        mistakes=[(tally.mistakes[key], count, tally.made_in[key]) for key, count in commonest],
        link=link,
    )
