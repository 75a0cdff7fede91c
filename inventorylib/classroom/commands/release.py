"""Regenerate exercises/ from solutions/, and pack the zip to hand out.

Run it in an instructor's folder. In a checkout of the project it only regenerates exercises/.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "assignments", nargs="*", metavar="ASSIGNMENT", help="which to release (default: all)"
    )


def run(args: argparse.Namespace) -> int:
    from inventorylib.classroom.course import CONFIG, assignment_names, find_course
    from inventorylib.classroom.release import release

    here = Path.cwd()
    checkout = (here / "solutions" / "jupytext.toml").is_file() and not (here / CONFIG).exists()
    root = here if checkout else find_course()
    for name in args.assignments or assignment_names(root):
        print("\n".join(release(root, name, record=not checkout)), flush=True)
    return 0
