"""Grade an assignment, from the LMS's download to grades, feedback and a class report.

Run it in an instructor's folder. Run it again at any time: it grades only what has changed, and
brings marks given by hand, with `mark` or Formgrader, into the grades, the feedback and the report.
"""

import argparse
import gc
import math
import time
from collections.abc import Callable
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from inventory_course.grading.sandbox.forked import ForkServer

from inventory_course.lms.systems import SYSTEMS, names_of


def at_least(least: int, kind: type = int) -> Callable[[str], float]:
    """An argument type for a number with a lower limit."""

    def number(text: str) -> float:
        if not least <= (value := kind(text)) < math.inf:
            raise argparse.ArgumentTypeError(f"give a number of at least {least}, not {text}")
        return float(value) if kind is float else int(value)

    return number


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise argparse.ArgumentTypeError(f'write it as "2026-03-01 23:59", not "{text}"') from None
    return moment if ":" in text else moment.replace(hour=23, minute=59, second=59)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("assignment", help="such as ps2")
    add(
        "source",
        nargs="?",
        type=Path,
        metavar="ZIP_OR_FOLDER",
        help=f"a {names_of(SYSTEMS.values(), 'or')} download, or a folder (default: submitted/)",
    )
    add(
        "--roster", type=Path, metavar="FILE", help="the class list (default: roster.csv, if there)"
    )
    add("--due", type=_moment, metavar="TIME", help="note later work as late")
    add("--timeout", type=at_least(1, float), metavar="SECONDS", help="for each cell (default: 30)")
    add("--memory", type=at_least(500), metavar="MB", help="for each submission (default: 2048)")
    add("--jobs", type=at_least(1), metavar="N", help="submissions at a time (default: one a core)")
    add("--force", action="store_true", help="grade unchanged submissions too")
    add("--kernels", action="store_true", help="use an ordinary Jupyter kernel for each submission")


def run(args: argparse.Namespace) -> int:
    started = time.monotonic()
    from inventory_course.grading.sandbox.forked import ForkServer

    server = ForkServer.where_possible(kernels=args.kernels)  # It loads on another core meanwhile.
    try:
        return _grade(args, server, started)
    finally:
        if server:
            server.close()


def _grade(args: argparse.Namespace, server: "ForkServer | None", started: float) -> int:
    # Loading the libraries makes no garbage, and looking for some would take a third of the time.
    gc.disable()
    try:
        from inventory_course.grading.master import Course
        from inventory_course.grading.pipeline import Options, grade
        from inventory_course.grading.summary import say, summary
        from inventory_course.workspace.instructor import find_course
    finally:
        gc.freeze()
        gc.enable()

    course = Course(find_course(), args.assignment)
    options = Options(**{option.name: getattr(args, option.name) for option in fields(Options)})
    say(summary(course, grade(course, options, say, server=server), time.monotonic() - started))
    return 0
