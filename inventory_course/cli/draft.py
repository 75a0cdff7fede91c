"""Write the solution notebook for problems of your own, with every nbgrader cell in place.

Run it in your instructor's folder. Where the notebook exists already it is left alone, and
ASSIGNMENT-draft.ipynb is written to copy the new cells from.
"""

import argparse
import os
from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.messages import CourseError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="ASSIGNMENT")
    parser.add_argument("--ids", help=argparse.SUPPRESS)  # A released flag, which has no effect.


def run(args: argparse.Namespace) -> int:
    import nbformat

    from inventory_course.assignments import bank, notebooks
    from inventory_course.workspace.instructor import course_or_here

    root = Path(os.path.relpath(course_or_here()))
    path = root / "solutions" / args.name / f"{args.name}.ipynb"
    try:
        draft = notebooks.draft(args.name, bank.load(args.name, path.parent))
    except ValueError as error:
        raise CourseError(str(error)) from error
    if path.exists():
        path = root / f"{args.name}-draft.ipynb"
    if path.exists():
        raise CourseError(f"{path} exists already. Move or delete it first.")
    write_file(path, f"{nbformat.writes(draft)}\n".encode())
    print(f"Wrote {path}. Write each worked solution between its BEGIN and END lines.")
    return 0
