"""Build the course as a web site that needs no network.

It runs every lesson and assignment, and writes them into DIR with the manual and the library
reference. Open DIR/index.html, or put the folder on any web server. It holds no graded solutions.

DIR must be new, empty, or a book built earlier.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to build the site in")


def run(args: argparse.Namespace) -> int:
    from inventory_course.book.build import build_book
    from inventory_course.workspace.materials import materials_root

    folder = args.folder.expanduser().resolve()
    for warning in build_book(materials_root(), folder):
        print(warning)
    print(f"The book is ready. Open {(folder / 'index.html').as_uri()}")
    return 0
