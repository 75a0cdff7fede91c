"""``inventory-course check``, in real kernels."""

from pathlib import Path

import nbformat
import pytest
from problems.nbgrader_course import cells_by_id, read, with_answers

from inventory_course import cli
from inventory_course.assignments import notebooks

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my ps2 é.ipynb"


def exercise(student_id="Ada", **answers):
    return with_answers(read(ROOT / "exercises/ps2/ps2.ipynb"), student_id, **answers)


def check(path, capsys, *options):
    before = path.read_bytes()
    code = cli.main(["check", str(path), "--timeout", "600", *options])
    assert path.read_bytes() == before
    return code, " ".join("".join(capsys.readouterr()).split())


@pytest.mark.slow
def test_a_finished_notebook_is_ready(path, capsys):
    nbformat.write(with_answers(read(ROOT / "solutions/ps2/ps2.ipynb"), "Ada"), path)
    code, report = check(path, capsys)
    assert code == 0
    assert "ps2 for ID ada Visible score: 30 of 30" in report


@pytest.mark.slow
def test_it_reports_blanks_damage_errors_and_the_score(path, capsys):
    notebook = exercise(
        "",
        bun_underage="bun_underage = buns.price - buns.cost",
        bun_overage="bun_overage = buns.cost",
        bun_ratio="bun_ratio = 95",
        programme_z="programme_z = 1 / 0",
        oyster_gain="oyster_gain = ...\n46",
    )
    cells = cells_by_id(notebook)
    notebook.cells.remove(cells["trees_left-test"])
    notebook.cells.append(nbformat.from_dict({**cells["tree_order"], "id": "copy"}))
    cells["memo_step-test"].source += "# edited"
    nbformat.write(notebook, path)
    code, report = check(path, capsys)
    assert code == 1
    for expected in [
        "Do this first: - Fill in STUDENT_ID",
        "4(a) Christmas trees, trees_short",
        "oyster_gain: Your answer goes in place of the three dots",
        "picnic_advice",
        "write 0.95 for 95%",
        "2(a) Programmes for the cup final, programme_z: This divides by 0",
        "trees_left-test has been deleted",
        "tree_order is there 2 times",
        "memo_step-test has been edited",
        "bun_overage: Salvage forgotten",
        "Visible score: 1 of 30",
    ]:
        assert expected in report
    headings = ["Do this first:", "Damage:", "with an error:", "Not right yet:", "Not attempted:"]
    assert sorted(headings, key=report.index) == headings
    assert report.count("programme_z") == 1, "an answer with an error has been attempted"


@pytest.mark.slow
def test_a_cell_that_never_ends_is_stopped_and_the_next_is_run(path, capsys):
    notebook = exercise(oyster_gain="while True: pass", programme_z="1 / 0")
    cells = cells_by_id(notebook)
    notebook.cells = [cells["oyster_gain"], cells["programme_z"]]  # none that is merely slow
    nbformat.write(notebook, path)
    code, report = check(path, capsys, "--timeout", "2")
    assert code == 1
    assert "oyster_gain: it was still running" in report and "programme_z: This divides" in report


@pytest.mark.slow
def test_form_only_checks_give_no_score_and_a_crash_is_reported(path, capsys):
    answers = {"bun_overage": "bun_overage = buns.cost", "picnic_gap": "import os; os._exit(1)"}
    nbformat.write(exercise(**answers), path)
    notebooks.set_checks(path, "form")
    code, report = check(path, capsys)
    assert code == 1
    assert "no score yet" in report and "Python crashed" in report
    assert "bun_overage" not in report and "Damage" not in report


def test_the_choice_of_checks_can_be_undone(path):
    original = (ROOT / "exercises/ps2/ps2.ipynb").read_bytes()
    path.write_bytes(original)
    for checks in ("form", "form", "diagnose"):
        notebooks.set_checks(path, checks)
        assert (path.read_bytes() == original) == (checks == "diagnose")


def test_other_files_are_refused_clearly(path, capsys):
    assert cli.main(["check", str(path)]) == 1
    assert "Cannot open" in capsys.readouterr().err
    path.write_bytes(b"")
    assert "is empty" in check(path, capsys)[1]
    path.write_bytes((ROOT / "course/practice.ipynb").read_bytes())
    assert "is not an assignment" in check(path, capsys)[1]
    newer = exercise()
    newer.metadata.inventorylib.format = 99
    nbformat.write(newer, path)
    assert "newer release" in check(path, capsys)[1]
