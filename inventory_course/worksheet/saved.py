"""What a kernel can learn of its notebook from the saved file: its parts, cells and headings."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from inventory_course.checker import cards
from inventory_course.checker.parts import Part
from inventory_course.checker.problem import Problem
from inventory_course.files.notebooks import NotANotebook, decode_notebook, nbgrader_metadata

_HEADING = re.compile(r"^## +(\d+\. .*)", re.M)
_CALL = re.compile(r"""\.(?:check|grade)\(["'](\w+)["']""")
_ENDS_IN_CALL = re.compile(r"^\w+\.(check\(.*|grade\([\w\"']+)\)\s*\Z", re.M)


@dataclass(frozen=True)
class Place:
    """Where a part stands in the notebook."""

    part: Part
    problem: str  # its key
    label: str  # such as 4(d)
    heading: str
    cell_id: str

    @property
    def link(self) -> str:
        return "#" + quote(self.heading.replace(" ", "-"), safe=",:'’?")


def saved_notebook(assignment: str) -> tuple[Path | None, list[dict[str, Any]]]:
    """This notebook's file and cells. If it has been renamed, the newest of the assignment."""
    named = Path(os.environ.get("JPY_SESSION_NAME", "")).name
    files = [path for path in Path.cwd().glob("*.ipynb") if path.is_file()]
    for path in sorted(files, key=lambda path: (path.name != named, -path.stat().st_mtime)):
        try:
            cells = decode_notebook(path.read_bytes()).notebook["cells"]
        except (OSError, NotANotebook):
            continue
        if any(f'Assignment("{assignment}"' in cell["source"] for cell in cells):
            return path, cells
    return None, []


def cell_points(cells: Iterable[dict[str, Any]]) -> dict[str, float]:
    """The points of each part that has a graded cell to itself, by the part's name.

    A test that does arithmetic on the checker's points, or adds up two parts, is left to do so.
    """
    found = {}
    for cell in cells:
        label, code = nbgrader_metadata(cell), re.sub("#.*", "", cell["source"])
        points, parts = label.get("points"), set(_CALL.findall(code))
        if label.get("grade") and isinstance(points, int | float) and 0 <= points < 1e6:
            if label.get("solution"):
                found[str(label.get("grade_id"))] = points
            elif len(parts) == 1 and _ENDS_IN_CALL.search(code):
                found[parts.pop()] = points
    return found


def places(problems: Iterable[Problem], cells: Iterable[dict[str, Any]]) -> dict[str, Place]:
    """The parts by name, in order, less any problem that the instructor has left out."""
    cell_ids, headings, heading = {}, {}, ""
    for cell in cells:
        if name := nbgrader_metadata(cell).get("grade_id"):
            cell_ids[str(name)], headings[str(name)] = str(cell.get("id")), heading
        elif cell["cell_type"] == "markdown" and (found := _HEADING.findall(cell["source"])):
            heading = found[-1].strip()
    result = {}
    for position, problem in enumerate(problems, start=1):
        saved = [headings[part.name] for part in problem.parts if part.name in headings]
        if headings and not saved:
            continue
        heading = saved[0] if saved and saved[0] else f"{position}. {problem.title}"
        number = heading.partition(".")[0]
        for index, part in enumerate(problem.parts):
            letter = cards.letter(index) if len(problem.parts) > 1 else ""
            label = f"{number}{letter}"
            cell_id = cell_ids.get(part.name, "")
            result[part.name] = Place(part, problem.key, label, heading, cell_id)
    return result
