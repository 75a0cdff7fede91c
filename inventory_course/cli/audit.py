"""Check that an assignment's problems are marked fairly.

Each problem is answered for many IDs: exactly, from printed tables, blank, and with each known
mistake. For problems of your own, run it in your instructor's folder.
"""

import argparse

from inventory_course.messages import CourseError

FAULTS_SHOWN = 5
KEPT_UNFAIR = (
    "    {} IDs keep numbers that the mended problem would not have dealt. A right answer still\n"
    "    earns its points, but a mistake may earn them too, or be given another's name."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="ASSIGNMENT")
    parser.add_argument("--ids", type=int, default=200, help="IDs to audit on (default: 200)")


def run(args: argparse.Namespace) -> int:
    from inventory_course.assignments import bank
    from inventory_course.checker import audit
    from inventory_course.workspace.instructor import course_or_here
    from inventory_course.workspace.keeping import check_mends

    root = course_or_here()
    folder = root / "solutions" / args.name
    if folder.is_dir():
        for remark in check_mends(root, args.name):
            print(remark)
    failed = False
    try:
        for problem in bank.load(args.name, folder):
            variants = list(audit.sample_variants(args.name, problem, args.ids))
            found = audit.faults(problem, variants)
            outcome = f"{len(found)} faults" if found else f"fair on {args.ids} IDs"
            print(f"{problem.key}: {outcome}", *found[:FAULTS_SHOWN], sep="\n    ")
            if unfair := sum(not all(q.is_fair(p) for q in problem.parts) for _, p in variants):
                print(KEPT_UNFAIR.format(unfair))
            failed |= bool(found)
    except ValueError as error:
        raise CourseError(str(error)) from error
    return 1 if failed else 0
