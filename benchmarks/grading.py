"""Time `inventory-course grade` against plain nbgrader, on generated submissions of ps2.

Both are run as an instructor runs them, each in a new course folder with the same secret, and
every question's mark is compared. Then a larger class shows how time and memory grow.
"""

import argparse
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

COURSE = [sys.executable, "-m", "inventory_course"]
NBGRADER = [sys.executable, "-m", "nbgrader"]
GRADE = [*COURSE, "grade", "ps2", "submissions.zip"]
MARKS = """
    select student_id, base_cell.name, auto_score from grade
    join base_cell on base_cell.id = grade.cell_id
    join submitted_notebook on submitted_notebook.id = grade.notebook_id
    join submitted_assignment on submitted_assignment.id = submitted_notebook.assignment_id
    order by 1, 2"""


@dataclass
class Timing:
    seconds: float = 0
    peak_bytes: int = 0


def memory(process: psutil.Process) -> int:
    """The resident memory of a process and its descendants. Shared pages count in each."""
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += member.memory_info().rss
    return total


def timed(folder: Path, *commands: list[str]) -> Timing:
    """Run commands one after another."""
    timing, start = Timing(), time.perf_counter()
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    for command in commands:
        print(f"{folder.name}: {' '.join(command[2:])}", file=sys.stderr)
        with (
            tempfile.TemporaryFile() as log,
            psutil.Popen(
                command, cwd=folder, env=os.environ | {"PATH": path}, stdout=log, stderr=log
            ) as process,
        ):
            while process.poll() is None:
                timing.peak_bytes = max(timing.peak_bytes, memory(process))
                with suppress(psutil.TimeoutExpired):
                    process.wait(0.25)
            if process.returncode:
                log.seek(0)
                sys.exit(log.read().decode(errors="replace")[-3000:])
    timing.seconds = time.perf_counter() - start
    return timing


def new_class(folder: Path, students: int) -> Path:
    options = ["--students", str(students), "--no-mishaps"]
    subprocess.run([*COURSE, "sample", str(folder), *options], check=True, capture_output=True)
    return folder


def marks(folder: Path) -> list[tuple[str, str, float | None]]:
    with closing(sqlite3.connect(folder / "gradebook.db")) as gradebook:
        return gradebook.execute(MARKS).fetchall()


def plain_nbgrader(ours: Path, folder: Path) -> Timing:
    """Grade the same files. Filing them and entering the assignment are not timed."""
    shutil.copytree(
        ours, folder, ignore=shutil.ignore_patterns("gradebook.db", "autograded", "feedback")
    )
    timed(folder, [*NBGRADER, "generate_assignment", "ps2", "--force"])
    timing = timed(folder, [*NBGRADER, "autograde", "ps2"], [*NBGRADER, "generate_feedback", "ps2"])
    if differences := set(marks(folder)) ^ set(marks(ours)):
        sys.exit(f"The marks differ: {sorted(differences, key=str)[:10]}")
    return timing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=120, help="graded by both (default: 120)")
    parser.add_argument("--large", type=int, default=1200, help="the larger class; 0 to leave out")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = new_class(Path(scratch, "ours"), args.students)
        ours = timed(folder, GRADE)
        rows = [
            (
                "`nbgrader autograde` and `generate_feedback`",
                args.students,
                plain := plain_nbgrader(folder, Path(scratch, "plain")),
            ),
            ("`inventory-course grade`", args.students, ours),
            ("the same again, with nothing changed", args.students, timed(folder, GRADE)),
        ]
        compared = len(marks(folder))
        if args.large:
            large = timed(new_class(Path(scratch, "large"), args.large), GRADE)
            rows.append(("`inventory-course grade`", args.large, large))
    print("| Command | Submissions | Seconds | Peak memory (MB) |\n|:--|--:|--:|--:|")
    for title, students, timing in rows:
        print(
            f"| {title} | {students:,} | {timing.seconds:.1f} | {timing.peak_bytes / 2**20:.0f} |"
        )
    print(f"\n{plain.seconds / ours.seconds:.1f} times as fast, and all {compared:,} marks agree.")
    if args.large:
        more, longer = args.large / args.students, large.seconds / ours.seconds
        print(f"{more:g} times the submissions take {longer:.1f} times as long.")


if __name__ == "__main__":
    main()
