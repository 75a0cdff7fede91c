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
    from inventorylib.classroom.workspace import init_workspace, is_instructors

    folder = args.folder.expanduser()
    was_instructors = is_instructors(folder)
    changes = init_workspace(folder, instructor=args.instructor or was_instructors)
    print(changes.describe(folder))
    if args.instructor or was_instructors:
        from inventorylib.classroom.release import generate, unrecorded_assignments

        for name in unrecorded_assignments(folder.resolve()):
            print(f"Entering {name} in the gradebook.", flush=True)
            generate(folder.resolve(), name)
        if not was_instructors or any(name.startswith("solutions/") for name in changes.updated):
            print(f"Next, in {folder}: inventory-course release")
    return 0
