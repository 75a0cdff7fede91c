"""Running a notebook's cells so that one bad cell costs only what depends on it."""

import json
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field

from inventory_course.grading.sandbox.limits import MEGABYTE, Limits
from inventory_course.grading.sandbox.outputs import Output, error
from inventory_course.grading.sandbox.session import Lost, Session, too_large, too_slow

STOPPED = "CellStopped"
_OUTPUT_PER_CELL = 2 * MEGABYTE
_FULL_LENGTH_STOPS = 2

Step = Callable[[Session, float, int], tuple[list[Output], bool]]
"""Runs one cell, given the seconds and the room, and answers as ``Session.run`` does."""


@dataclass
class Run:
    """The outputs of each cell, and why some cells were stopped, both by position."""

    outputs: dict[int, list[Output]] = field(default_factory=dict)
    stopped: dict[int, str] = field(default_factory=dict)
    finished: bool = True


class _Runner:
    def __init__(self, steps: Sequence[Step], limits: Limits) -> None:
        self.steps, self.limits = steps, limits
        self.run = Run()
        self.fatal: set[int] = set()
        self.position = 0
        self.room = limits.output
        self.timeouts = 0
        self.deadline = time.monotonic() + limits.notebook_seconds

    def run_from_top(self, session: Session) -> None:
        """Cells that ran before a restart run again for their variables only."""
        for position, step in enumerate(self.steps):
            self.position = position
            if position in self.fatal:
                continue
            if time.monotonic() > self.deadline:
                self.run.finished = False
                return
            if position in self.run.outputs:
                step(session, self.seconds(position in self.run.stopped), 0)
            else:
                self.run_first_time(session, step)

    def seconds(self, suspect: bool) -> float:
        """A function that never returns may hold up every test, so patience runs out."""
        return max(self.limits.seconds / 3, 1) if suspect else self.limits.seconds

    def run_first_time(self, session: Session, step: Step) -> None:
        seconds = self.seconds(self.timeouts >= _FULL_LENGTH_STOPS)
        outputs, interrupted = step(session, seconds, min(self.room, _OUTPUT_PER_CELL))
        self.room = max(self.room - len(json.dumps(outputs)), 0)
        self.run.outputs[self.position] = outputs
        if interrupted:
            self.timeouts += 1
            self.stop(too_slow(seconds))
        if any(output.get("ename", "").endswith("MemoryError") for output in outputs):
            if session.is_short_of_memory():
                raise Lost(too_large(self.limits))
            self.stop(too_large(self.limits))

    def stop(self, reason: str) -> None:
        self.run.stopped[self.position] = reason
        self.run.outputs.setdefault(self.position, []).append(error(STOPPED, f"It {reason}."))


def run_cells(
    steps: Sequence[Step],
    open_session: Callable[[], AbstractContextManager[Session]],
    limits: Limits,
) -> Run:
    """Run every cell. When one takes the process down, start again in a new one without it."""
    runner = _Runner(steps, limits)
    while True:
        with open_session() as session:
            try:
                runner.run_from_top(session)
            except Lost as loss:
                runner.fatal.add(runner.position)
                runner.stop(str(loss))
            else:
                return runner.run
