"""An instructor's folder with a small quiz of their own, and ways to read what is printed."""

import csv
import shutil

import nbformat
from bs4 import BeautifulSoup

from inventory_course.assignments import bank
from inventory_course.assignments.notebooks import draft
from inventory_course.papers.making import make_papers
from inventory_course.workspace.materials import materials_root

PROBLEMS = """
from inventory_course.checker import COUNT, Choice, Function, Mistake, Number, Problem, Written

ONE_DAY = Mistake("one-day", "One day only", "The wait is longer.", section="eoq")
SACKS = Problem(
    "sacks",
    title="Sacks",
    draw=lambda r: {
        "daily": r.between(1001, 9999),
        "wait": r.between(3, 9),
        "sales": [r.between(101, 999) for _ in range(14)],
    },
    story=lambda p: f"A mill uses {p.daily} sacks a day. Its sales are in `sacks.sales`.",
    parts=[
        Number(
            "point",
            ask="How many sacks does it use in the wait?",
            section="eoq",
            form=COUNT,
            points=2,
            answer=lambda p: p.daily * p.wait,
            mistakes={ONE_DAY: lambda p, t: p.daily},
        ),
        Choice(
            "model",
            ask="Which model fits?",
            section="eoq",
            options={"wrong": "the newsvendor", "right": "the EOQ"},
            answer="right",
            solution='So the answer is **"right"**.',
        ),
        Function(
            "twice",
            ask="Double it.",
            section="eoq",
            returns="Twice x.",
            answer=lambda p: 2 * p.x,
            examples=[{"x": 1}],
            hidden=lambda r: {"x": r.between(1, 9)},
        ),
        Written(
            "advice",
            ask="Advise the mill, in the text cell at the end.",
            section="eoq",
            rubric={"Says to order early": 1, "Names a risk": 2},
        ),
    ],
)
PROBLEMS = [SACKS]
"""


class Office:
    def __init__(self, root, name="quiz", secret="a secret"):
        self.root, self.name = root, name
        self.source = root / "solutions" / name
        self.source.mkdir(parents=True)
        (root / "nbgrader_config.py").touch()
        (root / ".course-secret").write_text(secret)
        self.notebook = self.source / f"{name}.ipynb"
        self.scores = root / "grades" / f"{name}-paper.csv"
        if name in bank.names():
            shutil.copy(materials_root() / "solutions" / name / self.notebook.name, self.notebook)
            return
        (self.source / f"{name}_problems.py").write_text(PROBLEMS)
        text = nbformat.writes(draft(name, bank.load(name, self.source)))
        text = text.replace("# The worked solution goes here.", "sacks.daily * sacks.wait", 1)
        self.notebook.write_text(text.replace("A model answer goes here.", "Order on Mondays."))

    def print(self, **options):
        return "\n".join(make_papers(self.root, self.name, **options))

    def roster(self, *rows, header="student,name"):
        (self.root / "roster.csv").write_text("\n".join([header, *rows]), encoding="utf-8")

    def mend(self, old, new):
        path = self.source / f"{self.name}_problems.py"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def set_points(self, **points):
        notebook = nbformat.read(self.notebook, as_version=4)
        for label in (cell.metadata.get("nbgrader", {}) for cell in notebook.cells):
            if label.get("grade"):
                name = label["grade_id"].removesuffix("-test")
                label["points"] = points.get(name, label["points"])
        nbformat.write(notebook, self.notebook)

    def path(self, file):
        return self.root / "papers" / self.name / file

    def page(self, file):
        return BeautifulSoup(self.path(file).read_bytes(), "html.parser").article

    def words(self, file):
        return " ".join(self.page(file).get_text(" ").split())

    def story(self, file):
        return self.page(file).h2.parent.get_text(" ")

    def files(self):
        paths = (path for path in self.root.rglob("*") if path.is_file())
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in paths}

    def rows(self, delimiter=","):
        lines = self.scores.read_text(encoding="utf-8-sig").splitlines()
        return list(csv.DictReader(lines, delimiter=delimiter))
