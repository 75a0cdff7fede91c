"""A learner answers quick checks and a guess in real JupyterLab, with no Python."""

import json

import nbformat
import pytest

from inventory_course.widgets.answer_entry import stand_in

pytestmark = [pytest.mark.browser, pytest.mark.thorough]

CALLS = [
    'guess("03")',
    'guess_result("03")',
    'quick_check("02.stock")',
    'quick_check("02.run_out")',
    'quick_check("02.total")',
    'quick_check("10.policy")',
]


@pytest.fixture(scope="module", autouse=True)
def lessons(folder):
    """The same cells twice: each copy gets a kernel of its own."""
    cells = [f"from inventory_course.lessons import {c.split('(')[0]}\n{c}" for c in CALLS]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    stored, _ = stand_in("A stored question").bundle()
    notebook.cells[2].outputs = [nbformat.v4.new_output("display_data", stored)]
    (folder / "course").mkdir()
    for name in ("today", "tomorrow"):
        nbformat.write(notebook, folder / "course" / f"{name}.ipynb")


def questions(notebook):
    return [notebook.page.locator(".inventory-answer").nth(n) for n in range(len(CALLS))]


def enter(question, text, told, key="Enter"):
    box = question.get_by_role("textbox")
    box.clear()
    box.press_sequentially(text)
    box.press(key)
    question.get_by_text(told).wait_for()
    assert box.input_value() == text


def test_answers_are_read_marked_and_kept_and_a_guess_comes_before_its_result(lab, folder):
    from tools.lab import NOTEBOOK

    with lab.open("course/today.ipynb") as notebook:
        notebook.run_all()
        guess, result, stock, run_out, total, policy = questions(notebook)
        result.get_by_text("Make your guess first").wait_for()
        assert "222" not in notebook.page.locator(".jp-Notebook").inner_text()
        enter(guess, "180 pairs", "Your guess is kept")
        result.get_by_text("222").wait_for()

        stock.get_by_label("Your answer").fill("1")  # and left without Enter
        enter(run_out, "11.5%", "Read as 0.115 (11.5%)")
        enter(stock, "95,4", "✓ Right")
        enter(total, "B", "“B” is not a number", key="Shift+Enter")
        assert "6-day week" in total.inner_text()
        enter(total, "6^0.5", "Read as 6^0.5 = 2.44949")

        total.get_by_label("Your answer").fill("12*6^0.5")
        policy.get_by_role("button", name="b", exact=True).focus()
        total.get_by_text("Press Enter to check this").wait_for()
        total.get_by_label("Your answer").press("Enter")
        total.get_by_text("✓ Right").wait_for()
        policy.get_by_role("button", name="b", exact=True).click()
        policy.get_by_text("✓ Right").wait_for()
        notebook.settle()
        assert notebook.faults() == []

    kept = json.loads((folder / "course-progress.json").read_bytes())["kept"]["check"]
    first = {key: facts["first"] for key, facts in kept.items()}
    assert first == {"02.stock": 1, "02.run_out": 0, "02.total": 0, "10.policy": 1}

    with lab.open("course/tomorrow.ipynb") as notebook:
        notebook.wait_for(f"{NOTEBOOK}.sessionContext.kernelDisplayStatus === 'idle'")
        notebook.page.get_by_text("A stored question").click()  # the first cell to be run
        notebook.page.keyboard.press("Shift+Enter")
        notebook.page.get_by_text("Read as 95.4").wait_for()
        notebook.run_all()
        guess, result, stock, run_out, _, policy = questions(notebook)
        for question, told in [(result, "222"), (run_out, "Not yet"), (policy, "✓ Right")]:
            question.get_by_text(told).wait_for()
        assert guess.get_by_label("Your guess").input_value() == "180"
        assert stock.get_by_label("Your answer").input_value() == "95,4"
