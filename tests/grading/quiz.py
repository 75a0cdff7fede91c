"""A small assignment of an instructor's own, with a file beside it and no use of the checker.

Its points are powers of two, so a score says which questions earned theirs.
"""

import copy
import csv
import json

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.api import Gradebook

from inventory_course.grading.master import Course
from inventory_course.grading.pipeline import Options, grade
from inventory_course.grading.sample.answers import cell_named
from inventory_course.workspace.materials import template

A, B, DOUBLE, ESSAY = 1, 2, 4, 8
AUTO = A + B + DOUBLE
RIGHT = {
    "a": "a = RATE + 1",
    "b": "b = a * 10",
    "double": "def double(x):\n    return 2 * x",
    "essay": "Order more, because a shortage costs more than a leftover.",
}


def role(name, solution=False, points=None):
    marks = {"grade_id": name, "solution": solution, "locked": not solution, "schema_version": 3}
    marks |= {"grade": False} if points is None else {"grade": True, "points": points}
    return {"nbgrader": marks}


def answer_cell(name, stub):
    source = f"{stub}\n### BEGIN SOLUTION\n{RIGHT[name]}  # MODEL ANSWER\n### END SOLUTION"
    return new_code_cell(source, metadata=role(name, solution=True))


def check_cell(name, points, hidden):
    source = f"# checks {name}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    return new_code_cell(source, metadata=role(f"{name}-test", points=points))


def solution():
    cells = [
        new_markdown_cell("# Quiz\n\nAnswer each question below in the cell that is provided."),
        new_code_cell("RATE = int(open('rate.txt').read())"),
        answer_cell("a", "a = ..."),
        check_cell("a", A, "assert a == 4"),
        answer_cell("b", "b = ..."),
        check_cell("b", B, "assert b == 40"),
        answer_cell("double", "# write double here"),
        check_cell("double", DOUBLE, "assert double(7919) == 15838, 'hidden 7919'"),
        new_markdown_cell("Say what you would do."),
        new_markdown_cell("MODEL ANSWER", metadata=role("essay", solution=True, points=ESSAY)),
    ]
    kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


class Quiz:
    """An instructor's folder that holds the quiz, and an inbox beside it."""

    def __init__(self, folder):
        self.root, self.inbox = folder / "class é", folder / "inbox"
        self.source = self.root / "solutions" / "quiz"
        self.source.mkdir(parents=True)
        self.inbox.mkdir()
        (self.root / "nbgrader_config.py").write_bytes(template("nbgrader_config.py"))
        (self.source / "rate.txt").write_text("3", encoding="utf-8")
        self.solution = solution()
        self.publish()
        self.blank = json.loads(json.dumps(self.course().masters[0].released))
        self.csv = self.root / "grades" / "quiz.csv"

    def course(self):
        return Course(self.root, "quiz")

    def publish(self):
        nbformat.write(self.solution, self.source / "quiz.ipynb")

    def notebook(self, **answers):
        """A submission that is right, but for the answers given. None leaves one blank."""
        notebook = copy.deepcopy(self.blank)
        for name, source in (RIGHT | answers).items():
            if source is not None:
                cell_named(notebook, name)["source"] = source
        return notebook

    def hand_in(self, student, **answers):
        path = self.inbox / f"{student}.ipynb"
        path.write_text(json.dumps(self.notebook(**answers)), encoding="utf-8")
        return path

    def grade(self, **options):
        return grade(self.course(), Options(**{"source": self.inbox, **options}))

    def rows(self):
        with self.csv.open(encoding="utf-8-sig", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}

    def feedback(self, student):
        return (self.root / "feedback" / student / "quiz" / "quiz.html").read_text(encoding="utf-8")

    def gradebook(self):
        return Gradebook(f"sqlite:///{self.root / 'gradebook.db'}")

    def mark_by_hand(self, student, points, comment=None, cell="essay"):
        """Do to the gradebook what Formgrader does."""
        with self.gradebook() as book:
            mark = book.find_grade(cell, "quiz", "quiz", student)
            mark.manual_score, mark.needs_manual_grade = points, False
            if comment:
                book.find_comment(cell, "quiz", "quiz", student).manual_comment = comment
            book.db.commit()


def code(source):
    return {"cell_type": "code", "metadata": {}, "source": source}


def prose(source):
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def insert_after(notebook, name, cell):
    notebook["cells"].insert(notebook["cells"].index(cell_named(notebook, name)) + 1, cell)
    return notebook
