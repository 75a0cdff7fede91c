"""Build the course as a web site that needs no network.

It runs every lesson and assignment, and writes them into DIR with the manual and the library
reference. Open DIR/index.html, or put the folder on any web server. It holds no graded solutions.

DIR must be new, empty, or a book built earlier.
"""

import argparse
from importlib.util import find_spec
from pathlib import Path

from inventorylib.classroom.errors import CourseError

TOOLS = ("sphinx", "myst_nb", "furo", "mathjax")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to build the site in")


def run(args: argparse.Namespace) -> int:
    if missing := [name for name in TOOLS if find_spec(name) is None]:
        raise CourseError(_how_to_install(missing))
    from inventorylib.classroom.book.build import build_book
    from inventorylib.classroom.materials import materials_root

    folder = args.folder.expanduser().resolve()
    for warning in build_book(materials_root(), folder):
        print(warning)
    print(f"The book is ready. Open {(folder / 'index.html').as_uri()}")
    return 0


def _how_to_install(missing: list[str]) -> str:
    import sys
    from importlib.metadata import requires

    # Naming the packages works however the course itself was installed.
    lines = (line.partition(";") for line in requires("inventorylib") or [])
    wanted = " ".join(f'"{name.strip()}"' for name, _, extra in lines if "book" in extra)
    return (
        f"The book needs the optional extra `book`, and this Python lacks {', '.join(missing)}.\n"
        "In a folder that has start.py, this installs it and builds: python start.py book DIR\n"
        f'Anywhere else, first run: "{sys.executable}" -m pip install {wanted}'
    )
