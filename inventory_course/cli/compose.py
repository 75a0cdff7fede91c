"""Make an assignment from any problems, the course's or your own, or list them.

compose                            list every problem, with its points and minutes
compose --lesson 3-4 --minutes 15  list the short problems of two lessons
compose quiz1 ps2.buns ps4.filters=10
                                   write solutions/quiz1, with ps4.filters worth 10 points
compose hw2 ps2.core               the core of a set, about two hours
compose midterm                    the sample midterm (likewise: compose final)
"""

import argparse
import re

from inventory_course.messages import CourseError

KINDS = ("number", "choice", "error", "code", "written")


def lesson_numbers(text: str) -> list[int]:
    """The lessons meant by ``3``, ``03,05`` or ``1-6``."""
    found = [re.fullmatch(r"(\d\d?)(?:-(\d\d?))?", each.strip()) for each in text.split(",")]
    spans = [sorted([int(span[1]), int(span[2] or span[1])]) for span in found if span]
    if len(spans) < len(found):
        raise argparse.ArgumentTypeError(f"give lessons as 3, 3,5 or 1-6, not as {text!r}")
    return [number for first, last in spans for number in range(first, last + 1)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="the new assignment")
    add(
        "problems",
        nargs="*",
        metavar="PROBLEM",
        help="such as ps2.buns, ps2.core or all of ps2; add =POINTS for points of your own",
    )
    add("--replace", action="store_true", help="move an earlier NAME to set-aside/")
    add("--list", action="store_true", help="list the problems named, or all, and write nothing")
    add("--lesson", type=lesson_numbers, action="extend", default=[], help="list these: 3, or 1-6")
    add("--kind", choices=KINDS, action="append", default=[], help="list those with such a part")
    add("--minutes", type=int, metavar="N", help="list those that take N minutes or less")


def run(args: argparse.Namespace) -> int:
    from inventory_course.assignments.catalogue import SAMPLES
    from inventory_course.workspace.composing import folder, listing
    from inventory_course.workspace.composing.sources import SAMPLE, choose, sources_in
    from inventory_course.workspace.instructor import find_course

    if args.list or args.name is None:
        return _list(args)
    if args.lesson or args.kind or args.minutes is not None:
        raise CourseError(
            "--lesson, --kind and --minutes only shorten the list. See it with: inventory-course "
            "compose --list. Then name the problems that you want."
        )
    root, name = find_course(), args.name
    folder.require_name(root, name)
    words = args.problems or ([f"{SAMPLE}.{name}"] if name in SAMPLES else [])
    if not (picks := choose(sources_in(root), words)):
        raise CourseError(
            f"Name the problems for {name}, as in: inventory-course compose {name} ps2.buns "
            "ps4.filters. To see them: inventory-course compose --list"
        )
    table = listing.table(picks, numbered=True)
    done = folder.write_folder(root, name, folder.files_of(name, picks), args.replace)
    print(table, *done, sep="\n")
    print(f"To hand it out: inventory-course release {name}")
    print(f"To print it as an exam: inventory-course paper {name}")
    return 0


def _list(args: argparse.Namespace) -> int:
    from inventory_course.workspace.composing import listing
    from inventory_course.workspace.composing.sources import choose, sources_in
    from inventory_course.workspace.instructor import course_or_here

    sources, troubles = sources_in(course_or_here()), list[str]()
    if args.name is None:
        picks, troubles = listing.everything(sources)
    else:
        is_new_name = args.problems and "." not in args.name and args.name not in sources
        picks = choose(sources, args.problems if is_new_name else [args.name, *args.problems])
    if picks := listing.filtered(picks, args.lesson, args.kind, args.minutes):
        print(listing.table(picks))
        print(f"To make an assignment: inventory-course compose NAME {picks[0].address} ...")
    else:
        print("No problem fits. Leave out --lesson, --kind or --minutes to see more.")
    for trouble in troubles:
        print(trouble)
    return 0
