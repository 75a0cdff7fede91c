"""One run of ``inventory-course grade``."""

import contextlib
import itertools
import json
import os
import sys
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import psutil
from nbgrader.utils import rmtree
from tqdm import tqdm

from inventory_course.files.atomic import write_file
from inventory_course.files.notebooks import decode_notebook
from inventory_course.grading.gradebook.database import Book, Key, open_book
from inventory_course.grading.gradebook.intake import Intake, Roll, folder_digest, students_on_file
from inventory_course.grading.gradebook.records import (
    Record,
    Records,
    Result,
    digest_of,
    exclusively,
)
from inventory_course.grading.gradebook.standing import Standing, take_standing
from inventory_course.grading.ignored_settings import unheeded_settings
from inventory_course.grading.marking import Marked, limits_of, mark, start_engine
from inventory_course.grading.master import Course
from inventory_course.grading.reports import pages
from inventory_course.grading.safe_notebook import defuse
from inventory_course.grading.sandbox.engine import Engine
from inventory_course.grading.sandbox.session import Cancelled

_Done = tuple[Record, dict[str, Marked] | str]
"""A submission with each notebook's marks, or with the reason why there are none."""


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


def grade(course: Course, options: Options, say: Callable[[str], None] = print) -> Outcome:
    """Collect, grade what has changed, and write the grades, the feedback and the report."""
    for notice in unheeded_settings(course):
        say(notice)
    last = Roll.of(course)
    limits = limits_of(course, options.timeout or last.timeout, options.memory or last.memory)
    downloads = [path for path in (options.source, options.roster) if path]
    with (
        exclusively(course.root),
        contextlib.closing(
            start_engine(course, limits, *downloads, kernels=options.kernels)
        ) as engine,
        open_book(course) as book,
    ):
        run = _Run(course, options, engine, book)
        for remark in run.take_in():
            say(remark)
        due = run.students_to_grade()
        if due:
            for notice in engine.check():
                say(notice)
            if run.replaces_scores:  # so that not even a kill leaves old scores looking new
                pages.withdraw(course, due)
                for remark in take_standing(course, book).remarks:
                    say(remark)
            try:
                run.grade_all(due)
            except KeyboardInterrupt:
                for remark in take_standing(course, book).remarks:
                    say(remark)
                say("\nWhat was finished is saved. Run the same command to carry on.")
                raise
        standing = take_standing(course, book)
        pages.write_all(course, standing)
    return Outcome(standing, len(due), len(run.students) - len(due))


class _Run:
    def __init__(self, course: Course, options: Options, engine: Engine, book: Book) -> None:
        self.course, self.options, self.engine, self.book = course, options, engine, book
        self.records, self.roll = Records(course.state), Roll.of(course)
        self.limits = repr(engine.sandbox.limits)
        self.students: list[str] = []
        self.in_gradebook = set(book.entries())
        self.replaces_scores = False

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
            intake.take_download(options.source)
        intake.take_submitted()
        recorded = self.in_gradebook.intersection(self.records.students())
        self.students = sorted({*students_on_file(course), *recorded})
        intake.call_roll(roll, self.students)
        roll.save(course)
        times = (self.records.get(student).handed_in.submitted_at for student in self.students)
        if options.due and not any(times):
            intake.remarks.append("The submissions carry no times, so the due date was not used.")
        return intake.remarks

    def students_to_grade(self) -> list[str]:
        due = [student for student in self.students if self._is_due(self.records.get(student))]
        self.replaces_scores = not self.in_gradebook.isdisjoint(due)
        return due

    def _is_due(self, record: Record) -> bool:
        result = record.result
        if self.options.force or result is None or not record.is_current(self.course.tests):
            return True
        if not record.handed_in.notebooks:
            return False
        return (
            bool(result.failure)
            or result.limits not in ("", self.limits)
            or record.student not in self.in_gradebook
            or result.autograded != folder_digest(self.course, "autograded", record.student)
        )

    def grade_all(self, students: list[str]) -> None:
        pause = 0.1 if sys.stderr.isatty() else 10  # a log file wants few lines
        bar = tqdm(total=len(students), desc="Grading", unit=" submissions", mininterval=pause)
        with bar, contextlib.closing(self._in_parallel(students)) as finished:
            for record, marked in finished:
                self._store(record, marked)
                bar.update()

    def _in_parallel(self, students: list[str]) -> Generator[_Done, None, None]:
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

    def _files(self, student: str) -> dict[str, Path]:
        own = self.course.files_in(self.course.folder("submitted", student))
        return self.course.working_files({n: p for n, p in own.items() if not n.endswith(".ipynb")})

    def _mark(self, record: Record) -> _Done:
        work, marked = record.handed_in, {}
        if not work.notebooks:
            return record, work.problem
        try:
            for master in self.course.masters:
                notebook: dict[str, Any] = master.released
                if master.name in work.notebooks:
                    original = self.records.original(work.notebooks[master.name])
                    notebook = decode_notebook(original.read_bytes()).notebook
                marked[master.name] = mark(
                    self.engine, master, notebook, self._files(record.student)
                )
        except Cancelled:
            raise
        except Exception as error:  # one submission never stops the class
            return record, f"Grading failed ({type(error).__name__}: {error}). A rerun tries again."
        return record, marked

    def _store(self, record: Record, marked: dict[str, Marked] | str) -> None:
        """Write the notebooks, then the gradebook, and last the record that says both are done."""
        course, student = self.course, record.student
        result = Result(record.handed_in.filed, course.tests)
        folder = course.folder("autograded", student)
        before = record.written or self._written_under_plain_nbgrader(folder)
        record.result, record.written = None, before
        if folder.exists():
            self.records.put(record)
            rmtree(str(folder))
        if isinstance(marked, str):
            result.failure, marked = marked, {}
        else:
            record.written = {}
            for name, path in self._files(student).items():
                write_file(folder / name, path.read_bytes())
        blank: set[Key] = set()
        for master in (master for master in course.masters if master.name in marked):
            one = marked[master.name]
            notebook = {**master.notebook, "nbformat_minor": 5, "cells": one.cells}
            write_file(folder / f"{master.name}.ipynb", json.dumps(notebook).encode())
            record.written |= _written(master.name, one.cells)
            blank |= {(master.name, name) for name in one.blank}
            result.parts += one.parts
            result.repairs += one.notes
            result.doubts += one.doubts
            result.limits = self.limits if one.hit_limit else result.limits
        if marked or student in self.in_gradebook:
            rewritten = {
                key for key, text in record.written.items() if before.get(key, text) != text
            }
            self.book.save(
                student,
                self.roll.names.get(student, ""),
                course.directory.get_existing_timestamp(course.folder("submitted", student)),
                result.parts,
                blank=blank,
                rewritten={(n, c) for n, _, c in (key.rpartition("/") for key in rewritten)},
            )
        result.autograded = folder_digest(course, "autograded", student)
        record.result = result
        self.records.put(record)

    def _written_under_plain_nbgrader(self, folder: Path) -> dict[str, str]:
        written: dict[str, str] = {}
        for path in folder.glob("*.ipynb"):
            with contextlib.suppress(ValueError):
                written |= _written(path.stem, decode_notebook(path.read_bytes()).notebook["cells"])
        return written


def _written(notebook: str, cells: list[dict[str, Any]]) -> dict[str, str]:
    """A digest of the words of each answer that is marked by hand."""
    labelled = ((cell["metadata"].get("nbgrader", {}), cell["source"]) for cell in cells)
    return {
        f"{notebook}/{marks['grade_id']}": digest_of([ascii(defuse(source).split()).encode()])
        for marks, source in labelled
        if marks.get("grade") and marks.get("solution")
    }


def _usual_jobs(memory_each: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(cores or 1, 8, psutil.virtual_memory().total // memory_each))
