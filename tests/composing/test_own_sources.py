"""Composing from an instructor's own problems, and from stock ones that they changed."""

import shutil

import nbformat
import pytest
from composing.solved import full_marks, labelled, problems, read, text
from nbformat.v4 import new_code_cell, new_markdown_cell
from problems.manuals_quiz import MENDED

from inventory_course.assignments import notebooks
from inventory_course.checker.problem import Attempt
from inventory_course.workspace.composing.cell_code import statements
from inventory_course.workspace.keeping import keep_numbers
from inventory_course.workspace.materials import materials_root

MORE = """
from pathlib import Path

FEE = int(Path(__file__).with_name("fee.txt").read_text())


def sums(key, answer):
    part = Number(f"{key}_sum", ask=f"Use `{key}.x`.", section="eoq", answer=answer)
    draw = lambda r: {"x": r.between(10, 99)}
    return Problem(key, title=key.title(), story="", draw=draw, parts=[part])


PROBLEMS += [sums("vans", lambda p: 2 * p.x + FEE), sums("ships", lambda p: 3 * p.x)]
"""
WORKED = {
    "keg_ratio": "def times(x, n):\n    return math.prod([x, n])\n"
    "keg_ratio = (kegs.price - kegs.cost) / (kegs.price - kegs.refund)",
    "keg_order": "keg_order = kegs.mean + norm.ppf(keg_ratio) * kegs.sd",
    "vans_sum": "# As in problem 1.\nvans_sum = times(vans.x, 2) + fee",
    "ships_sum": "ships_sum = 3 * ships.x + 0 * keg_order",
}


def write_quiz(root, name, fee=7):
    """An assignment in the first edition's layout, with an import, a helper and a data file."""
    (folder := root / "solutions" / name).mkdir()
    (folder / f"{name}_problems.py").write_text(MENDED + MORE, encoding="utf-8")
    (folder / "fee.txt").write_text(str(fee))
    notebook = notebooks.draft(name, problems(root, name))
    notebook.cells = [c for c in notebook.cells if "shows-only" not in c.metadata.get("tags", ())]
    cells = labelled(notebook)
    for part, code in WORKED.items():
        cells[part].source = cells[part].source.replace("# The worked solution goes here.", code)
    cells["setup"].source = "import math\n" + cells["setup"].source
    notebook.cells.insert(3, new_code_cell("with open('fee.txt') as f:\n    fee = int(f.read())"))
    notebook.cells.insert(-2, new_markdown_cell("Unlike Problem 1, read `ships.x`. Big ships!"))
    nbformat.write(notebook, folder / f"{name}.ipynb")


def test_a_problem_brings_its_solution_helpers_and_data(root, compose):
    write_quiz(root, "quiz1")
    assert "from_quiz1.py" in compose("exam ps2.buns quiz1.vans=4")
    shutil.rmtree(root / "solutions/quiz1")
    assert full_marks(root, "exam") == 7
    notebook = read(root, "exam")
    before, solution = labelled(notebook)["vans_sum"].source.split("### BEGIN SOLUTION")
    assert "def times" in solution and before == "vans_sum = ...\n"
    assert "keg_ratio" not in text(notebook) and "problem 1 of quiz1" in solution
    assert 'exam.ask("vans_sum")' in text(notebook)
    compose("resit exam.vans")
    assert full_marks(root, "resit") == 4


def test_a_problem_that_needs_anothers_numbers_asks_for_it(root, compose):
    write_quiz(root, "quiz1")
    assert "put it first: quiz1.kegs quiz1.ships" in compose("exam quiz1.ships", code=1)
    compose("exam ps2.buns quiz1.kegs quiz1.ships")
    assert full_marks(root, "exam") == 7
    assert "Unlike Problem 2," in text(read(root, "exam"))


def test_renamed_parts_still_follow_through(root, compose):
    write_quiz(root, "quiz1")
    write_quiz(root, "quiz-2")
    compose("exam quiz1 quiz-2")
    assert full_marks(root, "exam") == 10
    assert "read `ships_2.x`. Big ships!" in text(read(root, "exam"))
    kegs, vans, _ = problems(root, "exam")[3:]
    assert vans.parts[0].question(vans.numbers("exam", "s1")) == ["Use `vans_2.x`."]
    attempt = Attempt(kegs, p := kegs.numbers("exam", "s1"))
    assert [part.name for part in kegs.parts] == ["keg_ratio_2", "keg_order_2"]
    attempt.mark(kegs.parts[0], 0.1587)
    assert attempt.mark(kegs.parts[1], p.mean - p.sd).state == "follow-through"


def test_two_different_files_of_one_name_are_refused(root, compose):
    write_quiz(root, "quiz1")
    write_quiz(root, "quiz2", fee=8)
    assert "quiz2/fee.txt differs" in compose("exam quiz1.vans quiz2.vans", code=1)
    assert not (root / "solutions/exam").exists()


def test_a_mend_of_the_copy_after_release_keeps_the_numbers(root, compose):
    write_quiz(root, "quiz1")
    compose("exam quiz1.vans")

    def dealt():
        return [problems(root, "exam")[0].numbers("exam", f"s{n}").x for n in range(5)]

    before = dealt()
    shutil.copytree(root / "solutions/exam", root / "exercises/exam")
    copy = root / "solutions/exam/from_quiz1.py"
    copy.write_bytes(copy.read_bytes().replace(b"(10, 99)", b"(100, 999)"))
    assert dealt() != before
    assert keep_numbers(root, "exam") == []
    assert dealt() == before


def test_a_stock_problem_comes_with_its_mends_and_edits(root, compose):
    (root / "solutions/ps2").mkdir()
    (root / "solutions/ps2/ps2_problems.py").write_text(
        "from inventory_course.assignments.ps2 import BUNS\n"
        "PROBLEMS = [BUNS.mended('bun_overage', answer=lambda p: 77, by_hand=())]"
    )
    notebook = read(materials_root(), "ps2")
    cells = labelled(notebook)
    cells["bun_overage"].source = "bun_overage = 77"
    cells["bun_ratio"].source = "bun_ratio = bun_underage / (buns.price - buns.salvage)"
    cells["bun_overage-test"].metadata.nbgrader.points = 5
    notebook.cells[4].source += "\n\nSee the slides."
    nbformat.write(notebook, root / "solutions/ps2/ps2.ipynb")
    compose("exam ps2.oysters ps2.buns")
    assert full_marks(root, "exam") == 9
    assert "## 2. Cardamom buns\nSee the slides." in text(read(root, "exam"))


@pytest.mark.parametrize(
    ("file", "content", "told"),
    [
        ("quiz1_problems.py", "1 / 0", "ZeroDivisionError"),
        ("quiz1_problems.py", MENDED.replace("{p.cost}", "{p.cots}"), "no attribute 'cots'"),
        ("quiz1.ipynb", "not a notebook", "is damaged"),
        ("quiz1.ipynb", None, "draft quiz1"),
    ],
    ids=["code", "story", "notebook", "no notebook"],
)
def test_a_faulty_source_is_named_and_spoils_no_other(root, compose, file, content, told):
    write_quiz(root, "quiz1")
    path = root / "solutions/quiz1" / file
    path.write_text(content, encoding="utf-8") if content else path.unlink()
    assert told in compose("exam quiz1.kegs", code=1)
    compose("exam ps2.buns")


def test_a_comprehensions_variable_is_not_sought_in_other_problems():
    [_, found] = statements("%matplotlib inline\nx = [{k: z for z in y} for k in keys]")
    assert (found.sets, found.needs) == ({"x"}, {"y", "keys"})
