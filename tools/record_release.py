"""Record what a release stores and exports, for tests/released to use with every later one.

    PYTHON tools/record_release.py tests/released/format-N.tar.xz

PYTHON is that of a checkout of the release, made by its start.py. Only released names and commands
are used here, so that this runs with any of them. All the submissions are generated.
"""

import importlib
import inspect
import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from nbgrader.api import Gradebook

import inventorylib

MANUAL = Path(inventorylib.__file__).parents[1] / "docs"
IDS = ["", "Ada", "2024 0117", "Şule.Ö"]
IMPORT = re.compile(r"from (inventory[\w.]+) import ([\w, ]+)")
problems = importlib.import_module("inventorylib.problems")


def course(folder: Path, *arguments: str, module: str = "inventorylib") -> None:
    subprocess.run([sys.executable, "-m", module, *arguments], cwd=folder, check=True)


def examples(page: Path) -> list[str]:
    return re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), flags=re.S)


def add_own_assignment(root: Path) -> None:
    """The manual's example of an instructor's own, with a right and a blank submission."""
    declared, worked, *_ = examples(MANUAL / "writing-problems.md")
    source = root / "solutions" / "quiz1"
    source.mkdir()
    (source / "quiz1_problems.py").write_text(declared, encoding="utf-8")
    course(root, "draft", "quiz1", module="inventorylib.problems")
    text = (source / "quiz1.ipynb").read_text(encoding="utf-8")
    for line in worked.splitlines():
        text = text.replace("# The worked solution goes here.", line, 1)
    (source / "quiz1.ipynb").write_text(text, encoding="utf-8")
    course(root, "release", "quiz1")
    for student, folder in {"right": "solutions", "blank": "exercises"}.items():
        text = (root / folder / "quiz1" / "quiz1.ipynb").read_text(encoding="utf-8")
        text = text.replace(r"STUDENT_ID = \"\"", rf"STUDENT_ID = \"{student}\"")
        (handed_in := root / "submitted" / student / "quiz1").mkdir(parents=True)
        (handed_in / "quiz1.ipynb").write_text(text, encoding="utf-8")
    course(root, "grade", "quiz1")


def mark_by_hand(root: Path) -> None:
    """Marks and comments as Formgrader gives them, and a score typed into the grades file."""
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}") as book:
        for student in ("generated01_1001", "generated02_1002"):
            notebook = book.find_submission_notebook("ps2", "ps2", student)
            for grade in notebook.grades:
                if not grade.name.endswith("-test") or grade.name == "bun_ratio-test":
                    grade.manual_score, grade.needs_manual_grade = 0.5, False
            book.find_comment("picnic_advice", "ps2", "ps2", student).manual_comment = "Say why."
        book.db.commit()
    grades = root / "grades" / "ps2.csv"
    grades.write_bytes(re.sub(rb"(generated03_1003),[^,]*", rb"\1,12.25", grades.read_bytes()))
    course(root, "grade", "ps2")
    course(root, "export", "ps2", "--to", "canvas")


def teach(root: Path, scratch: Path) -> None:
    course(scratch, "init", str(root), "--instructor")
    for name in sorted(path.name for path in (root / "exercises").iterdir()):
        count = "5" if name == "ps2" else "2"
        course(scratch, "sample", name, "--assignment", name, "--students", count, "--no-mishaps")
        course(root, "grade", name, str(scratch / name / "submissions.zip"))
    add_own_assignment(root)
    mark_by_hand(root)
    shutil.rmtree(root / "handout")


def study(root: Path, answered: Path) -> str:
    """A student's folder with work in it. Returns what practice says of their progress."""
    course(root.parent, "init", root.name)
    shutil.copy(answered, root / "exercises" / "ps2" / "ps2.ipynb")
    practice = problems.Practice(root / "course" / "practice-progress.json", seed=1)
    for lesson in (3, 3, 5, 6):
        practice.deal(lesson)
        practice.solution()
    return repr(practice.progress())


def numbers(solution: Path) -> dict[str, Any]:
    """By ID and problem, the numbers that a student can read in Python."""
    text = "\n".join(cell.source for cell in nbformat.read(solution, as_version=4).cells)
    found: dict[str, Any] = {student_id: {} for student_id in IDS}
    for student_id in IDS:
        assignment = problems.Assignment(solution.stem, student_id)
        for key in re.findall(r'\.problem\("(\w+)"\)', text):
            shown = vars(assignment.problem(key)).items()
            found[student_id][key] = {
                name: np.asarray(value, dtype=object).tolist()
                for name, value in shown
                if not name.startswith("_")
            }
    return found


def names(texts: list[str]) -> dict[str, dict[str, list[str]]]:
    """By module, what these texts import or the module exports, with each function's arguments."""
    wanted = {"inventorylib": set(dir(inventorylib))}
    for module, imported in IMPORT.findall("\n".join(texts)):
        for name in (each.split()[0] for each in imported.split(",")):
            home = __import__(module, fromlist=[name])
            wanted.setdefault(module, set()).update([name, *getattr(home, "__all__", [])])
            if inspect.ismodule(inner := getattr(home, name)):
                wanted.setdefault(f"{module}.{name}", set()).update(_public(inner))
    return {
        module: {name: _arguments(getattr(sys.modules[module], name)) for name in sorted(each)}
        for module, each in sorted(wanted.items())
    }


def _public(module: Any) -> list[str]:
    """Its ``__all__``, or else the functions and classes that it defines without an underscore."""
    own = [n for n, it in vars(module).items() if getattr(it, "__module__", "") == module.__name__]
    return list(getattr(module, "__all__", [name for name in own if not name.startswith("_")]))


def _arguments(thing: Any) -> list[str]:
    try:
        return list(inspect.signature(thing).parameters)
    except (TypeError, ValueError):
        return []


def _anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    entry.uname = entry.gname = ""
    return None if "__pycache__" in entry.name else entry


def main() -> None:
    (target,) = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(target, "x:xz") as archive:
        (kept := Path(scratch, "kept")).mkdir()
        teach(kept / "class", Path(scratch))
        progress = study(kept / "student", kept / "class/submitted/generated01_1001/ps2/ps2.ipynb")
        pages = {page.name: examples(page) for page in sorted(MANUAL.glob("*.md"))}
        written = [*kept.glob("class/[ce]*/**/*.ipynb"), kept / "class" / "nbgrader_config.py"]
        texts = [path.read_text(encoding="utf-8") for path in [*written, *MANUAL.glob("*.md")]]
        stock = [
            kept / "class/solutions" / path.parent.name / path.name
            for path in kept.glob("student/exercises/*/*")
        ]
        facts = {
            "numbers": {path.stem: numbers(path) for path in sorted(stock)},
            "names": names(texts),
            "examples": {page: blocks for page, blocks in pages.items() if blocks},
            "progress": progress,
        }
        (kept / "facts.json").write_text(json.dumps(facts, indent=1), encoding="utf-8")
        archive.add(kept, ".", filter=_anonymous)


if __name__ == "__main__":
    main()
