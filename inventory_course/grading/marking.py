"""Repairing, running and marking one notebook."""

import re
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from nbgrader.preprocessors import Execute

from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.master import QUIET, Course, Master, Slot
from inventory_course.grading.repair import Cell, Repaired, repair
from inventory_course.grading.safe_notebook import stored_cell, writing_in
from inventory_course.grading.sandbox.engine import Engine
from inventory_course.grading.sandbox.limits import MEGABYTE, Limits
from inventory_course.grading.sandbox.notebook import STOPPED, Run, run_cells
from inventory_course.grading.sandbox.outputs import CUT_SHORT, Output, error
from inventory_course.grading.sandbox.permissions import Sandbox
from inventory_course.grading.scoring import Score, score_test
from inventory_course.messages import listed
from inventory_course.workspace.instructor import SECRET
from inventory_course.workspace.materials import materials_root

_HEADING = re.compile(r"^#{1,3} +(.+)", re.M)
# A student's taste in display must not hide or round the last value of a test.
_DISPLAY_SETTINGS = re.compile("ast_node_interactivity|%precision|float_precision")
_USUAL_DISPLAY = (
    "get_ipython().ast_node_interactivity = 'last_expr'\n"
    "get_ipython().display_formatter.formatters['text/plain'].float_precision = ''"
)


@dataclass
class Marked:
    """One notebook's marks. All its text is fit to show the student."""

    parts: list[Part] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was repaired."""
    doubts: list[str] = field(default_factory=list)
    """Why a person should look."""
    blank: list[str] = field(default_factory=list)
    """The answer cells that hold no attempt."""
    hit_limit: bool = False
    cells: list[dict[str, Any]] = field(default_factory=list)
    """The notebook as it ran, hidden tests included: for the instructor only."""

    @property
    def points(self) -> float:
        return sum(part.points or 0 for part in self.parts)


def limits_of(course: Course, seconds: float | None = None, memory: int | None = None) -> Limits:
    """The limits asked for (memory in megabytes), or else nbgrader's timeout and the defaults."""
    configured = Execute(config=course.config, log=QUIET).timeout
    seconds = seconds or (configured if configured and configured > 0 else 3600)
    return Limits(seconds, memory * MEGABYTE if memory else Limits.memory)


def start_engine(course: Course, limits: Limits, *hidden: Path, kernels: bool = False) -> Engine:
    """An engine from which the course's folder, and the paths ``hidden``, cannot be seen."""
    steps = [course.folder(step, ".") for step in ("source", "submitted", "autograded")]
    private = (course.root, course.root / SECRET, *steps, materials_root() / "solutions", *hidden)
    sandbox = Sandbox(limits, private, {"INVENTORY_COURSE_SEED": course.seed})
    return Engine(sandbox, course.assignment, course.imports, kernels=kernels)


def mark(
    engine: Engine, master: Master, notebook: dict[str, Any], files: dict[str, Path]
) -> Marked:
    """Mark a notebook, as ``decode_notebook`` gives it, with ``files`` beside it."""
    repaired = repair(master, notebook)

    def attempt(first: list[str]) -> tuple[Marked, Run]:
        sources, positions = _program(repaired.cells, first)
        session = partial(engine.session, files, master.kernel)
        run = run_cells(sources, session, engine.sandbox.limits)
        secrets = tuple(engine.sandbox.variables.values())
        return _Marker(master, repaired, secrets).mark(run, positions), run

    marked, run = attempt([])
    errors = (output.get("ename") for outputs in run.outputs.values() for output in outputs)
    if repaired.own_order and "NameError" in errors:
        # The cells may have been moved so that one answer could use a later one.
        in_own_order, _ = attempt(repaired.own_order)
        return max(marked, in_own_order, key=lambda result: result.points)
    return marked


def _program(cells: list[Cell], first: list[str]) -> tuple[list[str], dict[int, int]]:
    """The code to run, and the position in it of each code cell."""
    sources, positions = list(first), {}
    meddled = any(cell.is_code and _DISPLAY_SETTINGS.search(cell.source) for cell in cells)
    for index, cell in enumerate(cells):
        if cell.is_code:
            if meddled and cell.slot and cell.slot.is_test:
                sources.append(_USUAL_DISPLAY)
            positions[index] = len(sources)
            sources.append(cell.source)
    return sources, positions


class _Marker:
    """Goes down a notebook that has run, and writes up each graded cell."""

    def __init__(self, master: Master, repaired: Repaired, secrets: tuple[str, ...]) -> None:
        self.master, self.cells, self.secrets = master, repaired.cells, secrets
        self.marked = Marked(notes=list(repaired.repairs), doubts=list(repaired.doubts))
        self.heading = ""
        self.answer: Cell | None = None
        self.answer_error = ""
        self.warned: list[str] = []
        self.claimed: list[str] = []

    def mark(self, run: Run, positions: dict[int, int]) -> Marked:
        marked = self.marked
        for index, cell in enumerate(self.cells):
            outputs = []
            if cell.is_code:
                never_ran = [error(STOPPED, "The notebook's time ran out before this cell.")]
                outputs = run.outputs.get(positions[index], never_ran)
                if reason := run.stopped.get(positions[index]):
                    marked.notes.append(f"{_describe(cell)} {reason}; grading went on without it.")
                elif any(output.get("ename") == "SystemExit" for output in outputs):
                    marked.notes.append(f"{_describe(cell)} called exit(); grading went on.")
                if any(CUT_SHORT in output.get("text", "") for output in outputs):
                    marked.notes.append(f"{_describe(cell)} had its output cut short.")
            if cell.slot:
                outputs = self.visit(cell, cell.slot, outputs)
            marked.cells.append(stored_cell(cell, index, outputs))
        if self.warned:
            marked.notes.append(f"Warnings were not counted as failures ({listed(self.warned)}).")
        if self.claimed:
            marked.notes.append(f"Ignored saved outputs that show marks ({listed(self.claimed)}).")
        if not run.finished:
            marked.doubts.append("The notebook as a whole ran out of time; later cells got 0.")
        elif len(run.stopped) > 2:
            marked.doubts.append(
                f"{len(run.stopped)} cells had to be stopped; one may be the cause."
            )
        marked.hit_limit = bool(run.stopped) or not run.finished
        return marked

    def visit(self, cell: Cell, slot: Slot, outputs: list[Output]) -> list[Output]:
        failure = next((output for output in outputs if "ename" in output), None)
        if not slot.is_code and not slot.is_answer and (headings := _HEADING.findall(slot.given)):
            self.heading = headings[-1]
        if slot.is_test:
            score = score_test(slot, outputs, python=self.master.kernel is None)
            self.add_test(cell, slot, score, failure)
            return score.outputs
        if cell.is_blank:
            self.marked.blank.append(slot.name)
        if slot.is_answer and cell.is_code:
            self.answer, self.answer_error = cell, ""
            if failure and not cell.is_blank:
                self.answer_error = self.clean(f"{failure['ename']}: {failure['evalue']}", 300)
        elif slot.is_locked and failure and "STUDENT_ID" in slot.given:
            self.marked.doubts.append(
                f"The cell {slot.name} failed with {self.clean(failure['ename'], 60)}, "
                "so no answer could be checked. Look at the STUDENT_ID cell."
            )
        if slot.points is not None:
            part = Part(self.master.name, slot.name, self.heading, None, slot.points, by_hand=True)
            if slot.is_answer:
                part.answer = writing_in(cell).text
                if cell.is_blank:
                    part.points, part.state, part.answer = 0.0, "blank", ""
            self.marked.parts.append(part)
        return outputs

    def add_test(self, cell: Cell, slot: Slot, score: Score, failure: Output | None) -> None:
        assert slot.points is not None
        part = Part(self.master.name, slot.name, self.heading, score.points, slot.points)
        answer = self.answer
        blank = answer is not None and answer.is_blank
        part.answer = answer.source[:5000] if answer and not blank else ""
        part.answer_cell = answer.slot.name if answer and answer.slot else ""
        part.error = self.answer_error
        if score.verdict:
            for key in ("state", "message", "mistake", "mistake_title", "section"):
                setattr(part, key, self.clean(str(score.verdict.get(key) or ""), 2000))
            if part.state == "blank" and part.error:
                part.state = "error"
        elif score.points == slot.points:
            part.state = "right"
        elif score.points:
            part.state = "partial"
        elif blank:
            part.state = "blank"
        elif failure and failure["ename"] == STOPPED:
            part.state, part.message = "error", f"The test did not finish. {failure['evalue']}"
        elif failure and failure["ename"] != "AssertionError":
            # Only the name: an exception's text may quote a hidden test.
            part.state = "error"
            part.message = f"The test ended with {self.clean(failure['ename'], 60)}."
        else:
            part.state = "wrong"
        self.marked.parts.append(part)
        if score.warned and score.points:
            self.warned.append(slot.name)
        if part.state == "blank" and cell.saved_points > 0:
            self.claimed.append(slot.name)
        if score.odd_value:
            self.marked.doubts.append(
                f"The test {slot.name} gave {score.odd_value} points out of {slot.points:g}, "
                f"which was counted as {score.points:g}."
            )

    def clean(self, text: str, length: int) -> str:
        """Text that came from a student's process, made short and with no seed in it."""
        for secret in self.secrets:
            text = text.replace(secret, "…")
        return re.sub(r"\x1b\[[\d;]*m", "", text)[:length]


def _describe(cell: Cell) -> str:
    if cell.slot and cell.slot.name:
        return f"The cell {cell.slot.name}"
    first_line, _, _ = cell.source.strip().partition("\n")
    return f"The cell that begins “{first_line[:40]}”"
