"""Time each lesson from the start of its kernel to its last cell, beside an empty notebook."""

import os
import tempfile
import time
from pathlib import Path

import nbformat

from inventory_course.outline import LESSONS
from inventory_course.workspace.running import run_notebook

COURSE = Path(__file__).resolve().parent.parent / "course"


def seconds(notebook: nbformat.NotebookNode) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        run_notebook(notebook, Path(folder))
        return time.perf_counter() - start


def main() -> None:
    os.environ["INVENTORY_EXPLORERS"] = "live"
    nothing = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("pass")])
    empty = min(seconds(nothing) for _ in range(3))  # The first kernel starts from a cold disk.
    print("| Notebook | Seconds | Times an empty one |\n|---|--:|--:|")
    for name in LESSONS:
        taken = seconds(nbformat.read(COURSE / f"{name}.ipynb", as_version=4))
        print(f"| {name} | {taken:.1f} | {taken / empty:.1f} |")


if __name__ == "__main__":
    main()
