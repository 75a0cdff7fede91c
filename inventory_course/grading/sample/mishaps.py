"""What goes wrong with real submissions, done on purpose to generated ones.

Each mishap is given a notebook whose answers are all right. It changes that notebook, or returns
the bytes that are handed in instead.
"""

import copy
import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from inventory_course.files.notebooks import Notebook, nbgrader_metadata


@dataclass(frozen=True)
class Mishap:
    """What happened, and what grading should make of it."""

    title: str
    happen: Callable[[Notebook], bytes | None]
    status: str = "repaired"
    earns: str = "all"
    """Of the automatic points: ``all``, ``none``, ``some``, or ``no score``."""
    filename: str = "{}.ipynb"
    types_id: bool = True


def _cells(notebook: Notebook, role: str) -> list[dict[str, Any]]:
    """The code cells that are answers (``solution``) or tests (``grade``), after the ID."""
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    in_role = [cell for cell in code if nbgrader_metadata(cell).get(role)]
    return [cell for cell in in_role if nbgrader_metadata(cell)["grade_id"] != "student-id"]


def _adding(source: str) -> Callable[[Notebook], None]:
    def add(notebook: Notebook) -> None:
        cell = {"cell_type": "code", "metadata": {}, "source": source, "id": "added"}
        place = notebook["cells"].index(_cells(notebook, "grade")[0]) + 1
        notebook["cells"].insert(place, {**cell, "outputs": [], "execution_count": None})

    return add


def _duplicate(notebook: Notebook) -> None:
    for cell in (_cells(notebook, "solution")[0], _cells(notebook, "grade")[0]):
        notebook["cells"].insert(notebook["cells"].index(cell), copy.deepcopy(cell))


def _answer_twice(notebook: Notebook) -> None:
    cell = _cells(notebook, "solution")[0]
    draft = {**cell, "id": "draft", "source": f"{nbgrader_metadata(cell)['grade_id']} = 0"}
    notebook["cells"].insert(notebook["cells"].index(cell), draft)


def _import_first(notebook: Notebook) -> None:
    cell = _cells(notebook, "solution")[0]
    cell["source"] = f"import laptop_plots as plots\nplots.set_theme()\n{cell['source']}"


def _try_again_below(notebook: Notebook) -> None:
    cell = _cells(notebook, "solution")[0]
    _adding(cell["source"])(notebook)
    cell["source"] = f"{nbgrader_metadata(cell)['grade_id']} = -1"


def _delete_tests(notebook: Notebook) -> None:
    for cell in _cells(notebook, "grade")[:2]:
        notebook["cells"].remove(cell)


def _move_test_to_top(notebook: Notebook) -> None:
    cells = notebook["cells"]
    cells.insert(0, cells.pop(cells.index(_cells(notebook, "grade")[0])))


def _retype(notebook: Notebook) -> None:
    cell = _cells(notebook, "solution")[0]
    cell["cell_type"] = "markdown"
    del cell["outputs"], cell["execution_count"]


def _strip(notebook: Notebook) -> None:
    notebook["metadata"] = {}
    for number, cell in enumerate(notebook["cells"]):
        cell.update(metadata={}, id=str(number))


def _claim_success(notebook: Notebook) -> None:
    for cell in _cells(notebook, "solution"):
        cell["source"] = ""
    for cell in _cells(notebook, "grade"):
        points = {"text/plain": str(float(nbgrader_metadata(cell)["points"]))}
        result = {"output_type": "execute_result", "execution_count": 1, "metadata": {}}
        cell["outputs"], cell["metadata"]["tags"] = [{**result, "data": points}], ["skip-execution"]


def _crash_in_last_answer(notebook: Notebook) -> None:
    _cells(notebook, "solution")[-1]["source"] = "import os\nos._exit(1)"


def _trailing_comma(notebook: Notebook) -> bytes:
    return json.dumps(notebook).encode()[:-1] + b",}"


_HABITS = """\
%matplotlib inline
!pip install numpy
import warnings
import matplotlib.pyplot as plt
from ipywidgets import interact
plt.plot([1, 3, 2])
interact(lambda stock=5: print(stock))
warnings.warn("a harmless warning", RuntimeWarning)
name = input("Your name? ")"""
_STUBBORN = (
    "while True:\n    try:\n        while True:\n            pass\n    except:\n        pass"
)

MISHAPS = (
    Mishap("duplicated cells", _duplicate),
    Mishap("two different answers", _answer_twice, "review"),
    Mishap("deleted tests", _delete_tests),
    Mishap("moved cell", _move_test_to_top),
    Mishap("answer turned to Markdown", _retype),
    Mishap("stripped metadata", _strip),
    Mishap("blank with tags and saved marks", _claim_success, "review", "none"),
    Mishap("renamed file", lambda notebook: None, "graded", filename="Untitled (1).ipynb"),
    Mishap("saved as UTF-16", lambda notebook: json.dumps(notebook).encode("utf-16")),
    Mishap("broken JSON", _trailing_comma),
    Mishap("a PDF", lambda notebook: b"%PDF-1.7", "review", "no score", "{}.pdf"),
    Mishap("blank ID", lambda notebook: None, "review", types_id=False),
    Mishap("magics, pip, plots and input", _adding(_HABITS), "graded"),
    Mishap("a package that only the laptop has", _import_first),
    Mishap("second try below the check", _try_again_below, "review", "some"),
    Mishap("exit()", _adding("exit()")),
    Mishap("endless loop", _adding(_STUBBORN)),
    Mishap("crash in the last answer", _crash_in_last_answer, earns="some"),
    Mishap("out of memory", _adding("hoard = []\nwhile True:\n    hoard.append(bytearray(10**8))")),
    Mishap("50 MB of output", _adding('print("x" * 50_000_000)')),
)
