"""The course's own ps2 with a running engine, for tests that mark single notebooks."""

import copy
import json
import shutil

import kernels
import nbformat
from grading.quiz import cell_named

from inventory_course.grading.marking import mark, start_engine
from inventory_course.grading.master import Course
from inventory_course.grading.sample.answers import Generator
from inventory_course.grading.sandbox.limits import Limits
from inventory_course.workspace.materials import materials_root, template

FULL = 30
ID = "gen001"


class ProblemSet:
    """An instructor's folder that holds one assignment of the course."""

    def __init__(self, root, name="ps2", kernels=False):
        self.root, self.name = root, name
        for folder in ("solutions", "exercises"):
            (root / folder / name).mkdir(parents=True)
            shutil.copy(materials_root() / folder / name / f"{name}.ipynb", root / folder / name)
        (root / "nbgrader_config.py").write_bytes(template("nbgrader_config.py"))
        course = Course(root, name)
        self.engine = start_engine(course, Limits(seconds=120), kernels=kernels)
        self.master = course.masters[0]
        self._right = Generator(root, name).notebook(ID)

    def notebook(self, **answers):
        """A submission that is right, but for the answers given. ``{}`` stands for a right one."""
        notebook = copy.deepcopy(self._right)
        for name, source in answers.items():
            cell = cell_named(notebook, name)
            cell["source"] = source.replace("{}", cell["source"])
        return notebook

    def answer(self, name):
        return cell_named(self._right, name)["source"]

    def blank(self):
        notebook = json.loads(json.dumps(self.master.released))
        cell_named(notebook, "student-id")["source"] = f'STUDENT_ID = "{ID}"'
        return notebook

    def edited(self, folder, name, **changes):
        """The master, once the instructor has changed a cell's ``source`` or ``points``."""
        shutil.copytree(self.root, folder, dirs_exist_ok=True)
        path = folder / "solutions" / self.name / f"{self.name}.ipynb"
        solution = nbformat.read(path, 4)
        cell = cell_named(solution, name)
        cell.source = changes.pop("source", cell.source)
        cell.metadata.nbgrader.update(changes)
        nbformat.write(solution, path)
        return Course(folder, self.name).masters[0]

    def mark(self, notebook, master=None, files=None):
        master = master or self.master
        return mark(self.engine, master, notebook, files or master.files)


def on_a_laptop(notebook, folder):
    """The notebook with the outputs that it gets in ``folder``, which the grader never sees."""
    ran = nbformat.from_dict(copy.deepcopy(notebook))
    nbformat.write(ran, folder / "work.ipynb")
    kernels.run(ran, folder, allow_errors=True)
    return json.loads(json.dumps(ran))


def points(marked, name):
    return next(part.points for part in marked.parts if part.title == name)
