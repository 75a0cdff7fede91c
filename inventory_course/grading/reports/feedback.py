"""One student's page: each question as they saw it, their answer, the verdict and the points."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby

from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.grading.gradebook.basis import notebooks_in
from inventory_course.grading.gradebook.database import Entry, Key
from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.master import Course
from inventory_course.grading.pictures import Picture, has_images, words_and_pictures
from inventory_course.grading.reports.questions import Question
from inventory_course.grading.reports.rendering import render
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
_TYPED_OUT = re.compile(r"""\s*\w+ *= *([\[(]?(-?[\d.]+[, ]*)++[\])]?|["'][^"']*["'])\s*""")


def as_marked(parts: list[Part], entry: Entry) -> list[Part]:
    """The parts with the gradebook's latest word on each. A marker's word replaces the test's."""

    def latest(part: Part) -> Part:
        mark = entry.marks.get((part.notebook, part.name))
        points = mark.points if mark else part.points
        if points is None:
            return replace(part, points=None, state="waiting")
        if points == part.points:
            return part
        unexplained = replace(part, message="", mistake="", mistake_title="", section="")
        return replace(unexplained, points=points, state="by-hand")

    return [latest(part) for part in parts]


def _is_typed_out(part: Part) -> bool:
    """Whether the answer is only figures or a label, so that its value can be seen."""
    return bool(_TYPED_OUT.fullmatch(part.answer))


def feedback_page(
    course: Course,
    row: Row,
    parts: list[Part],
    asked: dict[Key, Question],
    notes: list[str],
    entry: Entry,
) -> bytes:
    """The page, from parts that are ``as_marked``."""

    def heading(item: tuple[Part, Question]) -> str:
        part, question = item
        problem = question.heading or part.problem or "Questions"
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

    items = [(part, asked.get((part.notebook, part.name), Question())) for part in parts]
    losses: dict[str, float] = defaultdict(float)
    for part in parts:
        if part.lost and part.section in SECTIONS:
            losses[part.section] += part.lost
    placed = set(map(comment_on, parts))
    return render(
        "feedback.html",
        STATES=_STATES,
        assignment=course.assignment,
        row=row,
        student_id=next((q.student_id for _, q in items if q.student_id is not None), None),
        groups=[(title, list(group)) for title, group in groupby(items, heading)],
        lost=[(part, question) for part, question in items if part.lost and question.label],
        comment_on=comment_on,
        answer_to=answer_to,
        is_typed_out=_is_typed_out,
        waiting=sum(part.max_points for part in parts if part.points is None),
        penalty=entry.penalty,
        revise=Counter(losses).most_common(3),
        comments=[comment for comment in entry.comments.values() if comment not in placed],
        notes=notes,
    )
