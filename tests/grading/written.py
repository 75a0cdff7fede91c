"""Classes to mark by hand, filed as if they had been graded, so that no notebook has to run."""

import base64
import contextlib
import copy
import io
import json
import queue
import re
import shutil
import subprocess
import sys
import threading

from grading.quiz import cell_named
from PIL import Image

from inventory_course.grading.by_hand.desk import Draft, Place
from inventory_course.grading.gradebook.database import open_gradebook
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.master import Course
from inventory_course.workspace.materials import materials_root, template

PATIENCE = 180


def as_graded(course, notebooks, names=None):
    """File each student's notebook, with 0 for every test and for a blank written answer."""
    [master] = course.masters
    with open_gradebook(course) as book:
        book.record_masters()
        for student, notebook in notebooks.items():
            for step in ("submitted", "autograded"):
                (folder := course.folder(step, student)).mkdir(parents=True, exist_ok=True)
                (folder / f"{master.name}.ipynb").write_text(json.dumps(notebook), "utf-8")
            parts = [
                Part(master.name, slot.name, "", 0, slot.points)
                for slot in master.slots
                if slot.is_test
                or (slot.is_answer and cell_named(notebook, slot.name)["source"] == slot.given)
            ]
            name = (names or {}).get(student, "")
            book.save(student, name, None, parts, blank=(), in_doubt=lambda key, mark: False)


def stock_course(root, name):
    (root / "solutions" / name).mkdir(parents=True)
    shutil.copy(materials_root() / "solutions" / name / f"{name}.ipynb", root / "solutions" / name)
    (root / "nbgrader_config.py").write_bytes(template("nbgrader_config.py"))
    (root / ".course-secret").write_text("fixed, so that the order of the answers is", "ascii")
    return Course(root, name)


def answered(course, student_id, **answers):
    notebook = copy.deepcopy(course.masters[0].released)
    for name, source in {"student-id": f'STUDENT_ID = "{student_id}"', **answers}.items():
        cell_named(notebook, name)["source"] = source
    return notebook


def with_picture(notebook, name):
    png = io.BytesIO()
    Image.new("RGB", (120, 40), "teal").save(png, "PNG")
    cell = cell_named(notebook, name)
    cell["source"] += "\n\n![](attachment:plot.png)"
    cell["attachments"] = {"plot.png": {"image/png": base64.b64encode(png.getvalue()).decode()}}
    return notebook


def answer_of(desk, label, question="", named=True):
    """What a page is sent about the answer that is listed under this name."""
    first = desk.show(Place("me", question, named=True))
    [handle] = [one["answer"] for one in first["pile"] if one["label"] == label]
    return desk.show(Place("me", first["question"], handle, named))


def save(desk, view, mark, ticks=(), words="", marker="me"):
    place = Place(marker, view["question"], view["answer"])
    return desk.save(place, Draft(view["version"], mark, list(ticks), words))


@contextlib.contextmanager
def running(folder, name):
    """The real command, and the address that it printed."""
    command = [sys.executable, "-m", "inventory_course", "mark", name, "--no-browser"]
    lines = queue.SimpleQueue()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        reader = threading.Thread(target=lambda: [*map(lines.put, process.stdout), lines.put("")])
        reader.start()
        try:
            while not (found := re.search(r"http\S+", line := lines.get(timeout=PATIENCE))):
                assert line, "mark ended without giving an address"
            yield process, found[0]
        finally:
            process.kill()
            reader.join(PATIENCE)
