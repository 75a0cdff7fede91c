"""Print an assignment as an exam: the papers, their keys, and a sheet for the scores.

Run it in an instructor's folder. Each student on the roster gets a paper with their own numbers.
With no roster there are four lettered versions. Run it again at any time: the numbers stay.
"""

import argparse
from pathlib import Path
from string import ascii_uppercase


def _versions(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= len(ascii_uppercase)):
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to 26, not {text}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("assignment", help="such as ps2, or one that you have composed")
    add(
        "--roster", type=Path, metavar="FILE", help="the class list (default: roster.csv, if there)"
    )
    add("--versions", type=_versions, metavar="N", help="lettered versions, even with a roster")
    add("--new-numbers", action="store_true", help="deal afresh, if nobody has sat the exam")


def run(args: argparse.Namespace) -> int:
    from inventory_course.papers.making import make_papers
    from inventory_course.workspace.instructor import find_course

    lines = make_papers(
        find_course(),
        args.assignment,
        roster=args.roster,
        versions=args.versions,
        new_numbers=args.new_numbers,
    )
    print(*lines, sep="\n")
    return 0
