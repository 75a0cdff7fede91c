"""Copy the lessons and exercises into a folder of your own.

Run it again after an upgrade: new lessons are added, and a file that you changed is never
overwritten. To get a fresh copy of a file, rename or delete yours and run this again.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to make or update")
    parser.add_argument(
        "--instructor",
        action="store_true",
        help="also the solutions, nbgrader's settings, a gradebook and a secret",
    )


def run(args: argparse.Namespace) -> int:
    folder = args.folder.expanduser().resolve()
    bring_up_to_date(folder, instructor=args.instructor)
    if args.instructor:
        print("Next, in that folder: inventory-course release ps1")
    return 0


def bring_up_to_date(folder: Path, *, instructor: bool) -> None:
    """Copy what is new and say so. An instructor's gradebook learns of each new assignment."""
    from inventory_course.workspace.copying import init_workspace
    from inventory_course.workspace.instructor import (
        assignment_names,
        is_instructors,
        require_plain_path,
    )

    if instructor:
        require_plain_path(folder)
    instructor = instructor or is_instructors(folder)
    changes = init_workspace(folder, instructor=instructor)
    print(changes.describe(folder), flush=True)
    if instructor and any(name.startswith("solutions/") for name in changes.updated):
        print(
            "Solutions have changed. To hand them out and grade by them: inventory-course release"
        )
    if instructor:
        from inventory_course.workspace.keeping import keep_numbers

        for name in assignment_names(folder):
            keep_numbers(folder, name)
    if instructor and (changes.added or not (folder / "gradebook.db").exists()):
        from inventory_course.workspace.release import generate, unrecorded_assignments

        for name in unrecorded_assignments(folder):
            print(f"Entering {name} in the gradebook.", flush=True)
            generate(folder, name)
