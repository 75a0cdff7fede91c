"""Pack an assignment's autograder for Gradescope, as gradescope/ASSIGNMENT.zip.

The zip holds the solution and the hidden tests. Upload it to Gradescope, and give it to no student.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT")
    parser.add_argument(
        "--run",
        type=Path,
        metavar="DIR",
        help="do what the zip does there: grade DIR/submission into DIR/results/results.json",
    )


def run(args: argparse.Namespace) -> int:
    from inventory_course.grading.gradescope import pack_autograder, run_autograder
    from inventory_course.workspace.instructor import find_course

    root = find_course()
    if args.run:
        run_autograder(root, args.assignment, args.run)
    else:
        target = root / "gradescope" / f"{args.assignment}.zip"
        pack_autograder(root, args.assignment, target)
        print(f"Wrote {target}. Upload it under Configure Autograder, and give it to no student.")
    return 0
