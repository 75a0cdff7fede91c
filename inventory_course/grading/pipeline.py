"""One run of ``inventory-course grade``."""

import contextlib
import itertools
import json
import os
import sys
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import psutil
from nbgrader.utils import rmtree
from tqdm import tqdm

from inventory_course.files.atomic import write_file
from inventory_course.files.notebooks import decode_notebook
from inventory_course.grading.gradebook.basis import basis_now
from inventory_course.grading.gradebook.database import Book, Key, open_gradebook
from inventory_course.grading.gradebook.hand_marks import HandMarks, recall_terms, written_digests
from inventory_course.grading.gradebook.intake import Intake, Roll, folder_digest, students_on_file
from inventory_course.grading.gradebook.records import Record, Records, Result, exclusively
from inventory_course.grading.gradebook.regrades import (
    UNEXPLAINED,
    Regrade,
    Regrades,
    doubt_unexplained,
)
from inventory_course.grading.gradebook.standing import Standing, take_standing
from inventory_course.grading.ignored_settings import ignored_settings
from inventory_course.grading.marking import Marked, limits_of, mark, start_engine, unjudged
from inventory_course.grading.master import Course
from inventory_course.grading.reports import pages
from inventory_course.grading.safe_notebook import with_linked_pictures
from inventory_course.grading.sandbox.engine import Engine
from inventory_course.grading.sandbox.forked import ForkServer
from inventory_course.grading.sandbox.session import Cancelled
from inventory_course.workspace.keeping import check_mends


@dataclass(frozen=True)
class Options:
    """What the instructor asked for. None stands for the default, or for last time's choice."""

    source: Path | None = None
    roster: Path | None = None
    due: datetime | None = None
    timeout: float | None = None
    memory: int | None = None
    jobs: int | None = None
    force: bool = False
    kernels: bool = False


@dataclass(frozen=True)
class Outcome:
    """The class's standing after a run, and how many submissions had to be run for it."""

    standing: Standing
    ran: int
    skipped: int
    regrade: Regrade | None = None


@dataclass(frozen=True)
class _Attempt:
    """A submission with each notebook's marks, or with the reason why there are none."""

    record: Record
    notebooks: dict[str, Marked] = field(default_factory=dict)
    failure: str = ""


def grade(
    course: Course,
    options: Options,
    say: Callable[[str], None] = print,
    *,
    server: ForkServer | None = None,
) -> Outcome:
    """Collect, grade what has changed, and write the grades, the feedback and the report.

    ``server`` is one that was started early, to save time.
    """

    def say_all(lines: list[str]) -> None:
        for line in lines:
            say(line)

    say_all(ignored_settings(course))
    say_all(check_mends(course.root, course.assignment))  # It may add to the course's companions.
    last = Roll.of(course)
    limits = limits_of(course, options.timeout or last.timeout, options.memory or last.memory)
    downloads = [path for path in (options.source, options.roster) if path]
    with (
        exclusively(course.root),
        contextlib.closing(
            start_engine(course, limits, *downloads, kernels=options.kernels, server=server)
        ) as engine,
        open_gradebook(course) as book,
    ):
        run = _Run(course, options, engine, book)
        say_all(run.take_in())
        due = [student for student in run.students if run.is_due(student)]
        if due:
            say_all(engine.check() + unjudged(course))
            run.regrades.begin(course, map(run.records.get, due), run.at_start)
            # Not even a kill may leave old scores looking new.
            if run.in_gradebook.intersection(due):
                pages.withdraw(course, due)
                say_all(take_standing(course, book).remarks)
            try:
                run.grade_all(due)
            except KeyboardInterrupt:
                say_all(take_standing(course, book).remarks)
                say("\nWhat was finished is saved. Run the same command to carry on.")
                raise
        standing = take_standing(course, book)
        regrade = run.regrades.compare(course, standing.entries)
        if regrade and UNEXPLAINED in regrade.by_cause():
            doubt_unexplained(run.records, regrade)
            standing = replace(take_standing(course, book), remarks=standing.remarks)
        pages.write_all(course, standing, regrade)
        run.regrades.finish(course, regrade)
    return Outcome(standing, len(due), len(run.students) - len(due), regrade)


class _Run:
    def __init__(self, course: Course, options: Options, engine: Engine, book: Book) -> None:
        self.course, self.options, self.engine, self.book = course, options, engine, book
        self.records, self.roll = Records(course.state), Roll.of(course)
        self.limits = repr(engine.sandbox.limits)
        self.students: list[str] = []
        self.at_start = book.entries()
        self.in_gradebook = set(self.at_start)
        self.basis, self.regrades = basis_now(course, self.limits), Regrades.of(course)

    def take_in(self) -> list[str]:
        """File the download and settle who is in the class. Returns remarks on that."""
        course, options, roll = self.course, self.options, self.roll
        self.book.record_masters()
        roll.tests = course.tests
        roll.due = options.due.isoformat() if options.due else roll.due
        roll.timeout, roll.memory = options.timeout or roll.timeout, options.memory or roll.memory
        intake = Intake(course)
        if options.roster:
            roster = options.roster.resolve()  # relative if it can be, since the folder may move
            inside = roster.is_relative_to(course.root)
            roll.roster = (roster.relative_to(course.root) if inside else roster).as_posix()
        elif not (course.root / roll.roster).is_file():
            if roll.roster:
                intake.remarks.append(f"The roster {roll.roster} is gone. Give one with --roster.")
            roll.roster = "roster.csv" if (course.root / "roster.csv").is_file() else ""
        if options.source:
            intake.take_download(options.source, roll.roster)
        intake.take_submitted()
        recorded = self.in_gradebook.intersection(self.records.students())
        self.students = sorted({*students_on_file(course), *recorded})
        intake.call_roll(roll, self.students)
        roll.save(course)
        times = (self.records.get(student).handed_in.submitted_at for student in self.students)
        if options.due and not any(times):
            intake.remarks.append("The submissions carry no times, so the due date was not used.")
        return intake.remarks

    def is_due(self, student: str) -> bool:
        """Whether the student's work has to be run."""
        record = self.records.get(student)
        result = record.result
        if self.options.force or result is None or not record.is_current(self.course.tests):
            return True
        if not record.handed_in.notebooks:
            return False
        return (
            bool(result.failure)
            or result.limits not in ("", self.limits)
            or student not in self.in_gradebook
            or result.autograded != folder_digest(self.course, "autograded", student)
        )

    def grade_all(self, students: list[str]) -> None:
        pause = 0.1 if sys.stderr.isatty() else 10  # a log file wants few lines
        bar = tqdm(total=len(students), desc="Grading", unit=" submissions", mininterval=pause)
        with bar, contextlib.closing(self._in_parallel(students)) as finished:
            for attempt in finished:
                self._store(attempt)
                bar.update()

    def _in_parallel(self, students: list[str]) -> Generator[_Attempt, None, None]:
        """Mark a few at a time, so that memory does not grow with the class."""
        jobs = self.options.jobs or _usual_jobs(self.engine.sandbox.limits.memory)
        with ThreadPoolExecutor(jobs) as pool:
            waiting = (pool.submit(self._mark, self.records.get(s)) for s in students)
            running = set(itertools.islice(waiting, 2 * jobs))
            try:
                while running:
                    # The timeout lets Ctrl+C through on Windows.
                    done, running = wait(running, 0.5, FIRST_COMPLETED)
                    running.update(itertools.islice(waiting, len(done)))
                    yield from (future.result() for future in done)
            finally:
                self.engine.stop.set()
                pool.shutdown(cancel_futures=True)

    def _working_files(self, student: str) -> dict[str, Path]:
        own = self.course.files_in(self.course.folder("submitted", student))
        return self.course.working_files({n: p for n, p in own.items() if not n.endswith(".ipynb")})

    def _mark(self, record: Record) -> _Attempt:
        work, marked = record.handed_in, {}
        if not work.notebooks:
            return _Attempt(record, failure=work.problem)
        try:
            for master in self.course.masters:
                notebook: dict[str, Any] = master.released
                if master.name in work.notebooks:
                    original = self.records.original(work.notebooks[master.name])
                    notebook = decode_notebook(original.read_bytes()).notebook
                files = self._working_files(record.student)
                marked[master.name] = mark(self.engine, master, notebook, files)
        except Cancelled:
            raise
        except Exception as error:  # one submission never stops the class
            failure = f"Grading failed ({type(error).__name__}: {error}). A rerun tries again."
            return _Attempt(record, failure=failure)
        return _Attempt(record, marked)

    def _store(self, attempt: _Attempt) -> None:
        """Write the notebooks, then the gradebook, and last the record that says both are done."""
        course, record, student = self.course, attempt.record, attempt.record.student
        result = Result(record.handed_in.filed, course.tests, failure=attempt.failure)
        result.basis, folder = self.basis, course.folder("autograded", student)
        recall_terms(record, folder)
        record.result = None
        if folder.exists():
            # If this is cut short, a doubt about a mark by hand stays until a person ends it.
            self.records.put(replace(record, marked_on={}))
            rmtree(str(folder))
        files = self._working_files(student) if attempt.notebooks else {}
        for name, path in files.items():
            write_file(folder / name, path.read_bytes())
        own = {name: path for name, path in files.items() if path != course.companions.get(name)}
        blank: set[Key] = set()
        for master in course.masters:
            if marked := attempt.notebooks.get(master.name):
                cells = [with_linked_pictures(cell, own) for cell in marked.cells]
                notebook = {**master.notebook, "nbformat_minor": 5, "cells": cells}
                write_file(folder / f"{master.name}.ipynb", json.dumps(notebook).encode())
                blank |= {(master.name, name) for name in marked.blank}
                result.parts += marked.parts
                result.asked[master.name] = marked.asked
                result.repairs += marked.notes
                result.doubts += marked.doubts
                if marked.hit_limit:
                    result.limits = self.limits
        written = written_digests({name: m.cells for name, m in attempt.notebooks.items()})
        hand_marks = HandMarks(record, result.parts, written)
        if attempt.notebooks or student in self.in_gradebook:
            self.book.save(
                student,
                self.roll.names.get(student, ""),
                course.directory.get_existing_timestamp(course.folder("submitted", student)),
                result.parts,
                blank=blank,
                in_doubt=hand_marks.needs_a_look,
            )
        hand_marks.remember()
        result.autograded = folder_digest(course, "autograded", student)
        record.result = result
        self.records.put(record)


def _usual_jobs(memory_each: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # One more uses the time that they wait. Only on Linux does a student's clock allow for that.
    jobs = (cores or 1) + (sys.platform == "linux")
    return max(1, min(jobs, 8, psutil.virtual_memory().total // memory_each))
