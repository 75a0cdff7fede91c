"""What a mark rests on besides the student's work, piece by piece, so that a change has a name.

``Course.tests`` is one digest of all of it, and decides who is graded again.
"""

import contextlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from inventory_course.files.notebooks import decode_notebook, nbgrader_metadata
from inventory_course.grading.gradebook.records import Basis, Record, digest_of, digest_of_files
from inventory_course.grading.master import Course
from inventory_course.workspace.instructor import SECRET
from inventory_course.workspace.materials import package_files

Notebooks = dict[str, list[dict[str, Any]]]
"""The cells of each notebook, by its name."""


def basis_now(course: Course, limits: str) -> Basis:
    """The basis of a mark that is given today."""
    basis = solution_now(course)
    basis.secret, basis.limits = _short(course.seed.encode()), limits
    basis.package = digest_of_files(package_files())
    return basis


def solution_now(course: Course) -> Basis:
    """The part of that which the instructor edits. A secret is not made for the purpose."""
    notebooks = {master.name: master.notebook.cells for master in course.masters}
    basis = basis_in(notebooks, course.companions)
    basis.secret = _short(course.seed.encode()) if (course.root / SECRET).exists() else ""
    return basis


def basis_then(course: Course, record: Record) -> Basis:
    """The basis of the marks on file.

    The first release and plain nbgrader kept none, but ``autograded/`` has the cells and the files
    that they ran.
    """
    if record.result and record.result.basis:
        return record.result.basis
    folder = course.folder("autograded", record.student)
    if notebooks := notebooks_in(folder):
        used = course.working_files(course.files_in(course.folder("submitted", record.student)))
        # Where the student's own file is used, the copy says nothing about the instructor's.
        files = {n: folder / n if used[n] == p else p for n, p in course.companions.items()}
        basis = basis_in(notebooks, {name: path for name, path in files.items() if path.is_file()})
    else:  # nothing is known to have changed
        basis = solution_now(course)
    if record.result and record.result.parts:
        basis.points = {part.key: part.max_points for part in record.result.parts}
        basis.limits = record.result.limits
    return basis


def notebooks_in(folder: Path) -> Notebooks:
    """The notebooks in a folder that can be read."""
    notebooks = {}
    for path in folder.glob("*.ipynb"):
        with contextlib.suppress(ValueError):
            notebooks[path.stem] = decode_notebook(path.read_bytes()).notebook["cells"]
    return notebooks


def basis_in(notebooks: Notebooks, files: dict[str, Path]) -> Basis:
    """As much of a basis as notebooks, and the files beside them, show."""
    basis = Basis(files={name: _short(path.read_bytes()) for name, path in files.items()})
    for notebook, cells in notebooks.items():
        for cell in cells:
            label = nbgrader_metadata(cell)
            key = f"{notebook}/{label.get('grade_id')}"
            if label.get("grade") or label.get("task"):
                basis.points[key] = float(label.get("points", 0))
            if label.get("grade_id") and cell["cell_type"] == "code" and not label.get("solution"):
                basis.code[key] = _short(cell["source"].encode(errors="replace"))
    return basis


def changes_to_question(then: Basis, now: Basis, key: str) -> list[str]:
    """What became of one graded cell."""
    name = cell_name(key)
    if key not in then.points:
        return [f"{name} was added"]
    if key not in now.points:
        return [f"{name} was removed"]
    changes = []
    if (was := then.points[key]) != now.points[key]:
        changes.append(f"the points of {name} went from {was:g} to {now.points[key]:g}")
    if key in then.code and then.code[key] != now.code.get(key):
        changes.append(f"{name} was edited")
    return changes


def changes_to_all(then: Basis, now: Basis) -> list[str]:
    """The instructor's changes that could move any question's mark."""
    graded = then.points.keys() | now.points.keys()
    given = (key for key in _differing(then.code, now.code) if key not in graded)
    changes = [f"the cell {cell_name(key)} {_fate(key, then.code, now.code)}" for key in given]
    for name in _differing(then.files, now.files):
        if not name.endswith("_dealt.json"):  # which is only ever written along with a mend
            changes.append(f"the file {name} {_fate(name, then.files, now.files)}")
    if then.secret and now.secret and then.secret != now.secret:
        changes.append("the secret changed, and with it the hidden inputs")
    return changes


def instructor_s_changes(then: Basis, now: Basis) -> list[str]:
    """Every change that the instructor has made and that could move a mark."""
    questions = (changes_to_question(then, now, key) for key in then.points | now.points)
    return [change for changes in questions for change in changes] + changes_to_all(then, now)


def cell_name(key: str) -> str:
    return key.partition("/")[2]


def _differing(then: dict[str, str], now: dict[str, str]) -> Iterable[str]:
    return (key for key in then | now if then.get(key) != now.get(key))


def _fate(key: str, then: dict[str, str], now: dict[str, str]) -> str:
    return "was added" if key not in then else "was edited" if key in now else "was removed"


def _short(content: bytes) -> str:
    return digest_of([content])[:16]
