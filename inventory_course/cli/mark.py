"""Mark the written answers in your browser, one question across the class.

Run it in an instructor's folder, after `grade`. Each mark goes straight into the gradebook.
Afterwards, run `grade` again to bring the marks into the grades file and the feedback.
"""

import argparse


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"give a number such as 8890, not {text}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("assignment", help="such as ps2")
    add("--no-browser", action="store_true", help="only print the page's address")
    add("--port", type=_port, default=0, help="default: any free one")


def run(args: argparse.Namespace) -> int:
    import asyncio
    import contextlib
    import threading
    import webbrowser

    from inventory_course.grading.by_hand.desk import Desk
    from inventory_course.grading.by_hand.server import serve
    from inventory_course.workspace.instructor import find_course

    desk = Desk(find_course(), args.assignment)
    left = desk.left_to_mark()

    def announce(address: str) -> None:
        print(f"Written answers to mark in {args.assignment}: {left}. The page is at\n")
        print(f"  {address}\n\nLeave this running while you mark. To stop: Ctrl+C", flush=True)
        if not args.no_browser:  # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(serve(desk, args.port, announce))
    desk.leave()
    print(f"\nStopped. Left to mark: {desk.left_to_mark()}.")
    print("To bring the marks into the grades file and the feedback, run:")
    print(f"  inventory-course grade {args.assignment}")
    return 0
