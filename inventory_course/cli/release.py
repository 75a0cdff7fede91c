"""Regenerate exercises/ from solutions/, and pack the zip to hand out.

Run it in an instructor's folder. In a checkout of the project it only regenerates exercises/.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "assignments", nargs="*", metavar="ASSIGNMENT", help="which to release (default: all)"
    )
    parser.add_argument(
        "--checks",
        choices=["diagnose", "form"],
        help="whether the visible checks name mistakes, or only look at an answer's form "
        "(default: as last released, at first diagnose)",
    )


def run(args: argparse.Namespace) -> int:
    from inventory_course.workspace.handout import TOP, pack_handout
    from inventory_course.workspace.instructor import (
        CONFIG,
        assignment_names,
        find_course,
        require_assignment,
    )
    from inventory_course.workspace.release import release

    here = Path.cwd()
    checkout = (here / "solutions" / "jupytext.toml").is_file() and not (here / CONFIG).exists()
    root = here if checkout else find_course()
    names = args.assignments or assignment_names(root)
    for name in names:
        require_assignment(root, name)
    for name in names:
        print("\n".join(release(root, name, not checkout, args.checks)), flush=True)
    if not checkout:
        target = root / "handout" / f"{'-'.join([TOP, *args.assignments])}.zip"
        pack_handout(root, names, target)
        print(f"Hand out {target}. Students extract it and type: python start.py")
    return 0
