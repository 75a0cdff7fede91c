"""The cells of an assignment notebook: a first draft of them, and the choice of visible checks."""

import re
from pathlib import Path
from textwrap import indent
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from inventory_course.assignments.assignment import CHECKS
from inventory_course.checker.parts import Part, Written
from inventory_course.checker.problem import Problem
from inventory_course.files.atomic import write_file

NOTEBOOK_FORMAT = 1

INTRODUCTION = """\
1. Type your student ID in the first cell, then choose **Run > Run All Cells**. Each problem
   appears with your own numbers.
2. Put each answer in place of its `...`. You may type a number that you worked out by hand, or
   calculate it in the cell. Work from two-decimal tables is accepted, and so are orders and
   stock levels rounded to whole units.
3. Run the answer cell and the check below it (**Shift+Enter** twice). Check as often as you like.
   If an early part is wrong, a later part worked correctly from it still earns its points.
   Leave the check cells as they are. Their `lambda` is a Python word that has nothing to do with λ.
   You cannot use it as a name, so write `demand_rate`.
4. Before you hand in, choose **Kernel > Restart Kernel and Run All Cells**, read it, and save.\
"""


def _role(grade_id: str, *, solution: bool = False, points: float | None = None) -> dict[str, Any]:
    role = {
        "grade": points is not None,
        "grade_id": grade_id,
        "locked": not solution,
        "schema_version": 3,
        "solution": solution,
        "task": False,
    }
    return {"nbgrader": role if points is None else {**role, "points": points}}


def _cells_of(part: Part, name: str) -> list[NotebookNode]:
    if isinstance(part, Written):
        text = "=== BEGIN SOLUTION ===\nA model answer goes here.\n=== END SOLUTION ==="
        role = _role(part.name, solution=True, points=part.points)
        return [new_markdown_cell(text, metadata=role)]
    region = "### BEGIN SOLUTION\n# The worked solution goes here.\n### END SOLUTION"
    stub = part.stub()
    if stub.startswith("def "):
        region = indent(region, "    ")
    answer = f"{stub}\n{region}"
    test = (
        f'{name}.check("{part.name}", lambda: {part.name})\n'
        f'### BEGIN HIDDEN TESTS\n{name}.grade("{part.name}")\n### END HIDDEN TESTS'
    )
    return [
        new_code_cell(answer, metadata=_role(part.name, solution=True)),
        new_code_cell(test, metadata=_role(f"{part.name}-test", points=part.points)),
    ]


def draft(name: str, problems: list[Problem]) -> NotebookNode:
    """A solution notebook with every cell in place, and the worked solutions left to write."""
    setup = (
        "import numpy as np\nfrom scipy.stats import norm\n\nimport inventorylib as inv\n"
        "from inventory_course.assignments import Assignment\n\n"
        f'{name} = Assignment("{name}", STUDENT_ID)\n{name}'
    )
    cells = [
        new_markdown_cell(f"# {name}\n\n{INTRODUCTION}"),
        new_code_cell(
            'STUDENT_ID = ""  # type your ID between the quotation marks\n'
            "### BEGIN SOLUTION\n### END SOLUTION",
            metadata=_role("student-id", solution=True),
        ),
        new_code_cell(setup, metadata=_role("setup")),
    ]
    for number, problem in enumerate(problems, start=1):
        show = f'{problem.key} = {name}.problem("{problem.key}")\n{problem.key}'
        cells.append(new_markdown_cell(f"## {number}. {problem.title}"))
        cells.append(new_code_cell(show, metadata=_role(f"show-{problem.key}")))
        cells += [cell for part in problem.parts for cell in _cells_of(part, name)]
    metadata = {
        "inventorylib": {"assignment": name, "format": NOTEBOOK_FORMAT},
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    }
    return new_notebook(cells=cells, metadata=metadata)


def set_checks(path: Path, checks: str) -> None:
    """Make a released notebook's visible checks ``"diagnose"``, or look at ``"form"`` alone.

    The choice is written into the set-up cell, so it travels with the notebook. Grading puts the
    solution's own cell back, as it does for hidden tests, and is the same either way.
    """
    from nbgrader.utils import compute_checksum

    if checks not in CHECKS:
        raise ValueError(f"checks is {' or '.join(map(repr, CHECKS))}, not {checks!r}.")
    notebook = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
    call = re.compile(r'(Assignment\("[^"]+", STUDENT_ID)(, checks="\w+")?\)')
    ending = ")" if checks == "diagnose" else f', checks="{checks}")'
    for cell in notebook.cells:
        role = cell.metadata.get("nbgrader", {})
        if role.get("grade_id") == "setup" and call.search(cell.source):
            cell.source = call.sub(rf"\1{ending}", cell.source)
            role["checksum"] = compute_checksum(cell)
            write_file(path, f"{nbformat.writes(notebook)}\n".encode())
            return
    if checks != "diagnose":
        raise ValueError(
            f'{path.name} has no cell "setup" that calls Assignment("NAME", STUDENT_ID), so its '
            "checks cannot be set to form only."
        )
