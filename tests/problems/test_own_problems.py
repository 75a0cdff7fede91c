"""The examples in docs/writing-problems.md, followed as an instructor would."""

import csv
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from problems.nbgrader_course import Course, read, verdicts, with_answers

from inventory_course.assignments import bank
from inventory_course.checker import Draw, Numbers, audit
from inventory_course.cli import main

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "docs" / "writing-problems.md").read_text(encoding="utf-8")
PROBLEMS, SOLUTIONS, QUICK = re.findall(r"```python\n(.*?)```", PAGE, flags=re.S)
PREPARE, RELEASE = re.findall(r"```sh\n(.*?)```", PAGE, flags=re.S)


def run(commands, folder):
    for line in commands.splitlines():
        words = shlex.split(line.replace("inventory-course", "python -m inventory_course"))
        done = subprocess.run([sys.executable, *words[1:]], cwd=folder, capture_output=True)
        assert done.returncode == 0, done.stdout + done.stderr


def save_problems(root, name):
    (folder := root / "solutions" / name).mkdir(parents=True, exist_ok=True)
    (folder / f"{name}_problems.py").write_text(PROBLEMS, encoding="utf-8")
    return folder


@pytest.mark.slow
@pytest.mark.thorough
def test_an_instructors_assignment_reaches_students_and_both_graders(tmp_path):
    course, folder = Course(tmp_path), save_problems(tmp_path, "quiz1")
    run(PREPARE, tmp_path)
    solution = read(folder / "quiz1.ipynb")
    worked = dict(zip(["keg_ratio", "keg_order"], SOLUTIONS.splitlines(), strict=True))
    for cell in solution.cells:
        line = worked.get(cell.source.partition(" =")[0], "")
        cell.source = cell.source.replace("# The worked solution goes here.", line)
    nbformat.write(solution, folder / "quiz1.ipynb")
    run(RELEASE, tmp_path)
    (handout,) = tmp_path.rglob("*.zip")
    with zipfile.ZipFile(handout) as archive:
        assert any(n.endswith("exercises/quiz1/quiz1_problems.py") for n in archive.namelist())

    released = tmp_path / "exercises" / "quiz1" / "quiz1.ipynb"
    slip = "keg_order = kegs.mean + norm.ppf(1 - kegs.cost / kegs.price) * kegs.sd"
    course.submit("ada", "quiz1", with_answers(read(released), "ada", **worked))
    course.submit("bo", "quiz1", with_answers(read(released), "bo", **worked | {"keg_order": slip}))
    (tmp_path / "submitted/bo/quiz1/quiz1_problems.py").write_text("PROBLEMS = []", "utf-8")
    course.autograde("quiz1")
    assert course.scores("ada", "quiz1") == {"keg_ratio": 1, "keg_order": 2}
    assert verdicts(course.graded("bo", "quiz1"))["keg_order"]["mistake"] == "deposit-forgotten"

    run("inventory-course grade quiz1 submitted", tmp_path)
    with (tmp_path / "grades" / "quiz1.csv").open(encoding="utf-8-sig", newline="") as file:
        scores = {row["student"]: float(row["score"]) for row in csv.DictReader(file)}
    assert scores == {"ada": 3, "bo": 1}


def test_a_problem_added_to_a_stock_assignment_leaves_its_notebook_alone(tmp_path, monkeypatch):
    folder = save_problems(tmp_path, "ps2")
    before = Path(shutil.copy(ROOT / "solutions/ps2/ps2.ipynb", folder)).read_bytes()
    assert [p.key for p in bank.load("ps2", folder)] == [*(p.key for p in bank.load("ps2")), "kegs"]
    monkeypatch.chdir(tmp_path)
    assert [main(["draft", "ps2"]), main(["draft", "ps2"])] == [0, 1]
    assert (folder / "ps2.ipynb").read_bytes() == before
    assert "keg_order" in Path("ps2-draft.ipynb").read_text(encoding="utf-8")


def test_the_quick_check_example_is_fair():
    namespace = {}
    exec(QUICK, namespace)
    (problem,) = namespace["CHECKS"]
    assert not audit.faults(problem, [("fixed", Numbers(**problem.draw(Draw())))])
