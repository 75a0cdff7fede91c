"""Reading and running a composed notebook, without a kernel."""

import contextlib
import io

import nbformat

from inventory_course.assignments import bank


def read(root, name, top="solutions"):
    return nbformat.read(root / top / name / f"{name}.ipynb", as_version=4)


def problems(root, name):
    with contextlib.chdir(folder := root / "solutions" / name):
        return bank.load(name, folder)


def labelled(notebook):
    return {c.metadata.nbgrader.grade_id: c for c in notebook.cells if "nbgrader" in c.metadata}


def text(notebook):
    return "\n".join(cell.source for cell in notebook.cells)


def earned(root, name, student="s1"):
    """By test cell, the points that the worked solution earns and those that it is worth."""
    found, names = {}, {}
    with contextlib.chdir(root / "solutions" / name), contextlib.redirect_stdout(io.StringIO()):
        for cell in read(root, name).cells:
            if cell.cell_type == "markdown" or "shows-only" in cell.metadata.get("tags", ()):
                continue
            code = cell.source.replace('STUDENT_ID = ""', f'STUDENT_ID = "{student}"')
            exec(code.replace("HIDDEN TESTS\n", "HIDDEN TESTS\n_earned = ", 1), names)
            if "_earned" in names:
                label = cell.metadata.nbgrader
                found[label.grade_id] = names.pop("_earned"), label.points
    return found


def full_marks(root, name):
    """The automatic points of the worked solution, which must earn them all."""
    marks = earned(root, name)
    assert {cell: pair for cell, pair in marks.items() if pair[0] != pair[1]} == {}
    return sum(points for points, _ in marks.values())
