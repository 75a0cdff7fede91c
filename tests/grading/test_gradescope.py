"""What the instructor has to know reaches them on Gradescope too."""

import json

import nbformat
import pytest
from classroom.downloads import write_folder
from grading.quiz import AUTO, check_cell, role
from nbformat.v4 import new_code_cell, new_notebook

from inventory_course.grading.gradescope import REVIEW, run_autograder
from inventory_course.grading.sandbox.engine import Engine

pytestmark = pytest.mark.slow


def test_doubts_notices_own_files_and_every_notebook(quiz, tmp_path, monkeypatch, capsys):
    extra = [
        new_code_cell("z = ...", metadata=role("z", solution=True)),
        check_cell("z", 16, "z + 1"),
    ]
    second = new_notebook(cells=extra, metadata=quiz.solution.metadata)
    nbformat.write(second, quiz.source / "second.ipynb")
    check = Engine.check
    monkeypatch.setattr(Engine, "check", lambda self: [*check(self), "The network is open."])
    work = quiz.notebook(double="from mine import double")
    files = {"quiz.ipynb": json.dumps(work), "mine.py": "def double(x):\n    return 2 * x"}
    write_folder(tmp_path / "submission", files)

    run_autograder(quiz.root, "quiz", tmp_path)

    results = json.loads((tmp_path / "results/results.json").read_bytes())
    review, *_, notice = tests = results["tests"]
    assert sum(test["score"] for test in tests) == AUTO
    assert sum(test["max_score"] for test in tests) == AUTO + 16
    assert (review["name"], review["output"]) == (REVIEW, "second.ipynb was not found, and got 0.")
    assert notice["visibility"] == "hidden" and "The network is open." in notice["output"]
    assert "network" not in results["output"]
    assert "The network is open." in capsys.readouterr().out
