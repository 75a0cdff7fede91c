"""Open the course in JupyterLab, in a copy of your own.

The copy is made on the first start, and your work in it is never overwritten. Other options are
passed on to JupyterLab; write those that take a value as --name=value.
"""

import argparse
from pathlib import Path

_WITH_VALUE = {"port": "the port to listen on", "browser": "the browser to open"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="DIR",
        help="your copy (default: the one that you are in, or else my-course)",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    for name, text in _WITH_VALUE.items():
        parser.add_argument(f"--{name}", help=text)
    parser.add_argument("--ip", help=argparse.SUPPRESS)
    parser.set_defaults(extra=[])


def run(args: argparse.Namespace) -> int:
    from inventory_course.cli.init import bring_up_to_date
    from inventory_course.workspace.copying import find_workspace
    from inventory_course.workspace.lab import launch

    folder = (args.folder or find_workspace() or Path("my-course")).expanduser().resolve()
    bring_up_to_date(folder, instructor=False)
    options = [f"--{n}={getattr(args, n)}" for n in (*_WITH_VALUE, "ip") if getattr(args, n)]
    options += ["--no-browser"] if args.no_browser else []
    print(
        "Starting JupyterLab. If no browser opens, copy the address below that begins with http.\n"
        "Leave this window open while you work. To stop, save and choose File > Shut Down.",
        flush=True,
    )
    return launch(folder, [*options, *args.extra])
