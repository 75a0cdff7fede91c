"""Write the term's totals, a row for each student, to grades/term.csv.

It counts every graded assignment, with the latest marks by hand, and every score sheet in grades/.
The first run writes term.toml, where you can set weights, drops, a late policy and extensions.
"""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none: the settings are in a file, so that every run follows the same ones."""


def run(args: argparse.Namespace) -> int:
    from inventory_course.grading.summary import say
    from inventory_course.grading.term import write_term
    from inventory_course.workspace.instructor import find_course

    write_term(find_course(), say)
    return 0
