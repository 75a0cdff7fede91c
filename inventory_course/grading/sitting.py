"""Running a rebuilt notebook once, in one reading of it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from inventory_course.checker.verdicts import VERDICT_TYPE
from inventory_course.grading import evidence
from inventory_course.grading.judging.hearing import WITNESS, Hearing
from inventory_course.grading.master import Master
from inventory_course.grading.repair import Cell, Repaired
from inventory_course.grading.sandbox.engine import Engine
from inventory_course.grading.sandbox.notebook import Step, run_cells
from inventory_course.grading.sandbox.outputs import Output, failure_in
from inventory_course.grading.sandbox.session import Session, Unanswered
from inventory_course.grading.wants import Skipper

# A student's taste in display must not hide or round the last value of a test.
_DISPLAY_SETTINGS = re.compile("ast_node_interactivity|%precision|float_precision")
_USUAL_DISPLAY = (
    "get_ipython().ast_node_interactivity = 'last_expr'\n"
    "get_ipython().display_formatter.formatters['text/plain'].float_precision = ''"
)


@dataclass(frozen=True)
class Reading:
    """A way to run a notebook. The plain one goes from top to bottom. Cells are given by index."""

    past_wants: bool = False
    past_errors: bool = False
    own_order_first: bool = False
    tests_last: bool = False
    """The student's edits of locked cells run too, and the cells ``again`` run twice."""
    again: frozenset[int] = frozenset()
    without: frozenset[int] = frozenset()
    seed: int = 0


@dataclass
class Sitting:
    """What came of it, by the index of each cell."""

    reading: Reading
    hearing: Hearing
    skipper: Skipper
    outputs: dict[int, list[Output]] = field(default_factory=dict)
    stopped: dict[int, str] = field(default_factory=dict)
    finished: bool = True

    def failures(self) -> Iterator[tuple[int, Output]]:
        """Each error, with those that a student's function raised for the judge."""
        for index, outputs in self.outputs.items():
            if failure := failure_in(outputs):
                yield index, failure
        for index, finding in self.hearing.findings.items():
            yield from ((index, failure) for failure in finding.raised)


def sit(
    engine: Engine, master: Master, repaired: Repaired, files: dict[str, Path], reading: Reading
) -> Sitting:
    """Run the notebook with ``files`` beside it."""
    hearing = Hearing(engine, master, evidence.stories(repaired.cells))
    sitting = Sitting(reading, hearing, Skipper(reading.past_errors))
    program = list(_Program(master, repaired, sitting).steps())
    session = partial(engine.session, files, master.kernel)
    run = run_cells([step for _, step in program], session, engine.sandbox.limits)
    sitting.finished = run.finished
    for position, (index, _) in enumerate(program):
        if index is not None and position in run.outputs:
            sitting.outputs[index] = run.outputs[position]
        if index is not None and position in run.stopped:
            sitting.stopped[index] = run.stopped[position]
    return sitting


@dataclass
class _Program:
    master: Master
    repaired: Repaired
    sitting: Sitting

    def steps(self) -> Iterator[tuple[int | None, Step]]:
        """Each thing to do, with the cell whose outputs it makes, if any."""
        reading, cells = self.sitting.reading, self.repaired.cells
        code = {i: c for i, c in enumerate(cells) if c.is_code and i not in reading.without}
        if self.master.kernel is None:
            yield None, self.fix_chance
        if reading.own_order_first:
            yield from ((None, partial(self.run, source)) for source in self.repaired.own_order)
        if reading.tests_last:
            for cell in code.values():
                if not cell.is_test:
                    yield None, partial(self.run, cell.source)
                if cell.lost_edit:
                    yield None, partial(self.run, cell.lost_edit)
            code = {i: c for i, c in code.items() if i in reading.again and not c.is_test} | {
                i: c for i, c in code.items() if c.is_test
            }
        meddled = any(_DISPLAY_SETTINGS.search(cell.source) for cell in cells if cell.is_code)
        for index, cell in code.items():
            if meddled and cell.is_test:
                yield None, partial(self.run, _USUAL_DISPLAY)
            yield index, self.step(index, cell)

    def step(self, index: int, cell: Cell) -> Step:
        slot = cell.slot
        is_given = slot is not None and not slot.is_answer and cell.source == slot.cell.source
        if slot and is_given and slot.only_shows:
            return lambda *_: ([], False)
        if is_given and cell.source in self.master.checks.cells:
            share = evidence.seen(cell, self.repaired.answer_above(index)).share
            return partial(self.sitting.hearing.test, index, cell.source, share)
        return partial(self.run_test if cell.is_test else self.run, cell.source)

    def fix_chance(self, session: Session, seconds: float, _: int) -> tuple[list[Output], bool]:
        with suppress(Unanswered):  # A student's own file may stand in the way of an import.
            session.ask(WITNESS, "fix_chance", seconds, seed=self.sitting.reading.seed)
        return [], False

    def run(
        self, source: str, session: Session, seconds: float, room: int
    ) -> tuple[list[Output], bool]:
        reading = self.sitting.reading
        if reading.past_wants or reading.past_errors:
            result = self.sitting.skipper.run(source, session, seconds, room)
        else:
            result = session.run(source, seconds, room)
        if made := self.master.checks.made_in(source):
            self.sitting.hearing.deal(session, made, seconds)
        return result

    def run_test(
        self, source: str, session: Session, seconds: float, room: int
    ) -> tuple[list[Output], bool]:
        """An ordinary test, in which a verdict can only be the student's own making."""
        outputs, interrupted = session.run(source, seconds, room)
        if not self.master.checks.unread:
            outputs = [output for output in outputs if VERDICT_TYPE not in output.get("data", {})]
        return outputs, interrupted
