"""From the outputs of a notebook that has run to its marks, with notes and doubts."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from inventory_course.checker.cards import points_text
from inventory_course.grading.asked import Asked
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.master import Master, Slot
from inventory_course.grading.repair import Cell, Repaired, at_stake
from inventory_course.grading.safe_notebook import stored_cell, writing_in
from inventory_course.grading.sandbox.notebook import STOPPED
from inventory_course.grading.sandbox.outputs import CUT_SHORT, Output, error, failure_in
from inventory_course.grading.scoring import Score, score_test
from inventory_course.grading.sitting import Sitting
from inventory_course.messages import listed

ENDED = "The test ended with"
_HEADING = re.compile(r"^#{1,3} +(.+)", re.M)


@dataclass
class Marked:
    """One notebook's marks. Its parts and notes are fit to show the student."""

    parts: list[Part] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was repaired."""
    doubts: list[str] = field(default_factory=list)
    """Why a person should look: for the instructor only."""
    blank: list[str] = field(default_factory=list)
    """The answer cells that hold no attempt."""
    hit_limit: bool = False
    cells: list[dict[str, Any]] = field(default_factory=list)
    """The notebook as it ran, hidden tests included: for the instructor only."""
    asked: list[Asked] = field(default_factory=list)
    """The checker's problems, with the numbers that they were marked on."""

    @property
    def points(self) -> float:
        return sum(part.points or 0 for part in self.parts)


class WriteUp:
    """Goes down a notebook that has run, and writes up each graded cell."""

    def __init__(self, master: Master, repaired: Repaired, sitting: Sitting) -> None:
        self.master, self.cells, self.sitting = master, repaired.cells, sitting
        self.marked = Marked(notes=list(repaired.repairs), doubts=list(repaired.doubts))
        self.heading = ""
        self.answer: Cell | None = None
        self.answer_error = self.set_up_fault = ""
        self.warned: list[str] = []
        self.tests: dict[int, Part] = {}
        """The parts that running decides, by the index of their cell."""
        self.go_down()
        self.sum_up()

    def go_down(self) -> None:
        marked, run = self.marked, self.sitting
        for index, cell in enumerate(self.cells):
            outputs = []
            if cell.is_code:
                never_ran = [error(STOPPED, "The notebook's time ran out before this cell.")]
                outputs = run.outputs.get(index, never_ran)
                if reason := run.stopped.get(index):
                    marked.notes.append(f"{cell.title} {reason}; grading went on without it.")
                elif any(output.get("ename") == "SystemExit" for output in outputs):
                    marked.notes.append(f"{cell.title} called exit(); grading went on.")
                if outputs and outputs[-1].get("text") == f"\n{CUT_SHORT}\n":
                    marked.notes.append(f"{cell.title} had its output cut short.")
            if cell.slot:
                outputs = self.visit(cell, cell.slot, outputs)
            if cell.is_test:
                self.tests[index] = marked.parts[-1]
            marked.cells.append(stored_cell(cell, index, outputs))

    def sum_up(self) -> None:
        marked, run = self.marked, self.sitting
        marked.asked = [problem for dealt in run.hearing.asked.values() for problem in dealt]
        stake = f"At stake: {points_text(sum(part.lost for part in self.tests.values()))}."
        if redrawn := sorted(run.hearing.redrawn):
            marked.notes.append(
                "Marked on the numbers that the notebook shows, which this ID was dealt before "
                f"the problem changed ({listed(redrawn)})."
            )
        if self.set_up_fault:
            marked.doubts.append(f"{self.set_up_fault} {stake}")
        unchecked = defaultdict(list)
        for index, finding in run.hearing.findings.items():
            part = self.tests.get(index)
            if part and part.lost and finding.doubt and not self.set_up_fault:
                unchecked[finding.doubt].append(part)
        marked.doubts += [
            f"{doubt} {at_stake({part.title: part.lost for part in parts})}"
            for doubt, parts in unchecked.items()
        ]
        if self.warned:
            marked.notes.append(f"Warnings were not counted as failures ({listed(self.warned)}).")
        if not run.finished:
            marked.doubts.append(
                f"The notebook as a whole ran out of time; later cells got 0. {stake}"
            )
        elif len(run.stopped) > 2:
            marked.doubts.append(
                f"{len(run.stopped)} cells had to be stopped; one may be the cause. {stake}"
            )
        marked.hit_limit = bool(run.stopped) or not run.finished

    def visit(self, cell: Cell, slot: Slot, outputs: list[Output]) -> list[Output]:
        failure = failure_in(outputs)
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
            self.set_up_fault = (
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
            part.value = self.clean(str(score.verdict.get("answer") or ""), 200)
            if part.state == "blank" and part.error:
                part.state = "error"
        elif score.points == slot.points and not failure:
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
            part.message = f"{ENDED} {self.clean(failure['ename'], 60)}."
        else:
            part.state = "wrong"
        self.marked.parts.append(part)
        if score.warned and score.points:
            self.warned.append(slot.name)
        if score.odd_value:
            self.marked.doubts.append(
                f"The test {slot.name} gave {score.odd_value} points out of {slot.points:g}, "
                f"which was counted as {score.points:g}."
            )

    def clean(self, text: str, length: int) -> str:
        """Text that came from a student's process, made short and with no seed in it."""
        return re.sub(r"\x1b\[[\d;]*m", "", text.replace(self.master.seed, "…"))[:length]
