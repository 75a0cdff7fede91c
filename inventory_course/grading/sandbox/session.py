"""One live Python that holds a student's variables, and the watch that is kept on it."""

import contextlib
import json
import os
import signal
import sys
import threading
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

import psutil

from inventory_course.grading.sandbox.limits import MEGABYTE, Limits
from inventory_course.grading.sandbox.outputs import Output, failure_in
from inventory_course.grading.sandbox.replying import REPLY_TYPE

TICK = 0.1
STARTING_SECONDS = 180
CRASHED = "crashed Python or shut it down"
_GRACE_SECONDS = 2
_SLOWEST_PACE = 0.2
_REPLY = f"__import__('importlib').import_module('{__package__}.replying').reply"


class Lost(Exception):
    """The process is dead or has to be killed. The message completes "The cell ..."."""


class Unanswered(Exception):
    """The process lives, but gave no reply. The message completes "It ..."."""

    def __init__(self, message: str, *, interrupted: bool = False) -> None:
        super().__init__(message)
        self.interrupted = interrupted


class Cancelled(Exception):
    """The instructor stopped the run."""


def too_slow(seconds: float) -> str:
    """Completes "The cell ..." for a cell that ran out of time."""
    return f"was stopped after {seconds:g} s"


def too_large(limits: Limits) -> str:
    """Completes "The cell ..." for a cell that ran out of memory."""
    return f"needed more than {limits.memory // MEGABYTE} MB of memory"


class Session(ABC):
    """Runs cells one at a time. Subclasses say how the process is reached."""

    def __init__(self, limits: Limits, stop: threading.Event) -> None:
        self.limits, self.stop = limits, stop
        self.process: psutil.Process | None = None
        self.spent = 0.0
        """The seconds that count against the limit, over all cells so far."""
        self._inspected = time.monotonic()
        self._worked = 0.0
        self._pace = 1.0

    @abstractmethod
    def start(self, home: Path, folder: Path) -> None:
        """Get ready to run cells in ``folder``, which lies in the session's own ``home``."""

    @abstractmethod
    def send(self, source: str, room: int, plain: bool) -> None:
        """Start a cell whose outputs may fill ``room`` bytes. ``plain`` code needs no IPython."""

    @abstractmethod
    def receive(self) -> list[Output] | None:
        """Wait about one tick. Return the outputs if the cell has finished."""

    @abstractmethod
    def close(self) -> None:
        """Kill the process and all that it started."""

    def interrupt(self) -> None:
        """Ask the running cell to stop."""
        if self.process:
            with contextlib.suppress(psutil.Error):
                self.process.send_signal(signal.SIGINT)

    def ask(self, module: str, function: str, seconds: float, /, **arguments: Any) -> Any:
        """Call a function in the process. Its arguments, and the dict it returns, go as JSON."""
        call = f"{_REPLY}{(module, function, json.dumps(arguments))!a}"
        outputs, interrupted = self.run(call, seconds, 4 * MEGABYTE, plain=True)
        if interrupted:
            raise Unanswered(too_slow(seconds), interrupted=True)
        for output in reversed(outputs):
            with contextlib.suppress(LookupError, TypeError, ValueError, RecursionError):
                return dict(json.loads(output["data"][REPLY_TYPE]))
        failure = failure_in(outputs)
        raise Unanswered(f"raised {failure['ename']}" if failure else "gave no reply")

    def run(
        self, source: str, seconds: float, room: int, *, plain: bool = False
    ) -> tuple[list[Output], bool]:
        """A cell's outputs, and whether it had to be interrupted. Raises Lost if that failed."""
        self.send(source, room, plain)
        if (outputs := self.wait(seconds)) is not None:
            return outputs, False
        self.interrupt()
        if (outputs := self.wait(_GRACE_SECONDS)) is not None:
            return outputs, True
        raise Lost(too_slow(seconds))

    def wait(self, seconds: float) -> list[Output] | None:
        """The running cell's outputs, or None if it needs more than ``seconds``."""
        # Time is counted in short steps, so that a laptop's sleep is not charged to the student.
        self._pace, deadline = 1.0, self.spent + seconds
        while self.spent < deadline:
            before = time.monotonic()
            outputs = self.receive()
            # Listing processes costs more than most cells do, so quick ones are seldom watched.
            if outputs is None or before - self._inspected > 20 * TICK or self.stop.is_set():
                self.watch()
            self.spent += self._pace * min(time.monotonic() - before, 10 * TICK)
            if outputs is not None:
                return outputs
        return None

    def watch(self) -> None:
        """Raise if the run was cancelled, or the process is dead or over a limit."""
        if self.stop.is_set():
            raise Cancelled
        elapsed = time.monotonic() - self._inspected
        if self.process is None or elapsed < 2 * TICK:
            return
        self._inspected += elapsed
        family = self._family()
        if not family:
            raise Lost(CRASHED)
        if len(family) > self.limits.processes:
            raise Lost(f"started more than {self.limits.processes} processes")
        memory, worked, busy = 0, 0.0, False
        for member in family:
            with contextlib.suppress(psutil.Error), member.oneshot():
                memory += member.memory_info().rss
                cpu = member.cpu_times()
                worked += cpu.user + cpu.system + cpu.children_user + cpu.children_system
                busy |= sys.platform == "linux" and member.status() == psutil.STATUS_RUNNING
        if memory > self.limits.memory:
            raise Lost(too_large(self.limits))
        # On a busy machine, the student's clock slows to the share of a core that the code gets.
        share, self._worked = (worked - self._worked) / elapsed, worked
        self._pace = min(max(share, _SLOWEST_PACE), 1) if busy else 1

    def is_short_of_memory(self) -> bool:
        """Whether so much memory is held that later cells might fail for want of it."""
        with contextlib.suppress(psutil.Error):
            # On Windows, a virtual environment's Python is a launcher with the kernel beneath it.
            if held := [member.memory_info() for member in self._family()]:
                return bool(max(getattr(m, "data", m.rss) for m in held) > 0.6 * self.limits.memory)
        return True

    def kill(self) -> None:
        """Kill the process group, or on Windows the process tree."""
        if self.process is None:
            return
        if sys.platform == "win32":
            for member in self._family():
                with contextlib.suppress(psutil.Error):
                    member.kill()
        else:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)

    def _family(self) -> list[psutil.Process]:
        with contextlib.suppress(psutil.Error):
            if self.process and self.process.status() != psutil.STATUS_ZOMBIE:
                return [self.process, *self.process.children(recursive=True)]
        return []
