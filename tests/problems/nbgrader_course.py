"""An instructor's folder, driven by the plain ``nbgrader`` command."""

import subprocess
import sys

import nbformat
from nbgrader.api import Gradebook

from inventory_course.checker.verdicts import VERDICT_TYPE

CONFIG = """\
from pathlib import Path
from inventory_course.workspace.settings import configure
c = get_config()
configure(c, Path(__file__).parent)
c.Execute.timeout = 300
"""


def read(path):
    return nbformat.read(path, as_version=4)


def cells_by_id(notebook):
    cells = [cell for cell in notebook.cells if "nbgrader" in cell.metadata]
    return {cell.metadata.nbgrader.grade_id: cell for cell in cells}


def with_answers(notebook, student_id, **answers):
    cells = cells_by_id(notebook)
    for name, source in {"student-id": f'STUDENT_ID = "{student_id}"', **answers}.items():
        cells[name].source = source
    return notebook


def verdicts(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    found = [output.get("data", {}).get(VERDICT_TYPE) for output in outputs]
    return {verdict["part"]: verdict for verdict in found if verdict}


class Course:
    def __init__(self, root):
        self.root = root
        (root / "nbgrader_config.py").write_text(CONFIG, encoding="utf-8")
        (root / ".course-secret").write_text("0123456789abcdef" * 4, encoding="utf-8")

    def nbgrader(self, *arguments):
        command = [sys.executable, "-X", "utf8", "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=self.root, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    def release(self, name):
        self.nbgrader("generate_assignment", name)

    def submit(self, student, name, notebook):
        folder = self.root / "submitted" / student / name
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / f"{name}.ipynb")

    def autograde(self, name):
        self.nbgrader("autograde", name)

    def graded(self, student, name):
        return read(self.root / "autograded" / student / name / f"{name}.ipynb")

    def scores(self, student, name):
        with Gradebook(f"sqlite:///{self.root / 'gradebook.db'}") as gradebook:
            grades = gradebook.find_submission_notebook(name, name, student).grades
            tests = [grade for grade in grades if grade.name.endswith("-test")]
            return {grade.name.removesuffix("-test"): grade.score for grade in tests}
