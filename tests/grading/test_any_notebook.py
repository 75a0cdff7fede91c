"""Harmless changes never cost a point in silence, and no dressing earns one."""

import copy
import json

import pytest
from grading.problem_set import FULL
from grading.quiz import code, prose
from grading.test_judging import FORGERIES, VERDICT
from grading.test_second_look import WANTS
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory_course.files.notebooks import decode_notebook, nbgrader_metadata

pytestmark = pytest.mark.slow
SIZES = [10, pytest.param(150, marks=pytest.mark.thorough)]

FAILING = ["1 / 0", "print(undefined)", "exit()", "This is my answer.", "assert False", "print(("]
HARMLESS = ["# a comment", "print('x', file=__import__('sys').stderr)", "spare = 3", "!echo hi"]
UPSETTING = ["np = norm = None", "%reset -f", "ps2 = 0", "max = min = sum = 0", "bun_ratio = 0"]
LINES = st.sampled_from([w for w in WANTS if not w.startswith("%%")] + FAILING + HARMLESS)
METADATA = [
    {"colab": {"base_uri": "x"}, "id": "AbC-12"},
    {"vscode": {"languageId": "python"}},
    {"tags": ["skip-execution", "raises-exception"], "collapsed": True},
    {"pycharm": {"name": "#%%"}, "nbgrader": None},
]


def some(data, cells):
    return data.draw(st.sampled_from(cells))


def answers(cells):
    return [c for c in cells if c["cell_type"] == "code" and nbgrader_metadata(c).get("solution")]


def add_cell(data, cells):
    added = data.draw((LINES | st.sampled_from(UPSETTING)).map(code) | st.text().map(prose))
    cells.insert(data.draw(st.integers(0, len(cells))), added)


def add_line(data, cells):
    if found := answers(cells):
        cell, line = some(data, found), data.draw(LINES)
        cell["source"] = "\n".join(data.draw(st.permutations([cell["source"], line])))


def move(data, cells):
    cell = cells.pop(data.draw(st.integers(0, len(cells) - 1)))
    cells.insert(data.draw(st.integers(0, len(cells))), cell)


def copy_cell(data, cells):
    cells.insert(data.draw(st.integers(0, len(cells))), copy.deepcopy(some(data, cells)))


def delete_given(data, cells):
    tests = [cell for cell in cells if nbgrader_metadata(cell).get("locked")]
    if tests:
        cells.remove(some(data, tests))


def other_editor(data, cells):
    extra, keeps = some(data, METADATA), data.draw(st.booleans())
    for number, cell in enumerate(cells):
        cell["metadata"] = (cell["metadata"] if keeps else {}) | extra
        cell["source"] = cell["source"].replace("\n", "\r\n")
        if not keeps:
            cell["id"] = str(number)


def forge(data, cells):
    cells.insert(data.draw(st.integers(0, len(cells))), code(some(data, [*FORGERIES.values()])))


def claim(data, cells):
    shown = {"text/markdown": "**✓ <span>Right</span>.** 1 of 1 point.", **VERDICT}
    for cell in cells:
        result = {"output_type": "execute_result", "data": shown, "metadata": {}}
        cell.update(outputs=[some(data, [result, {"data": 7}, "junk"])], execution_count=1)


def edit_tests(data, cells):
    for cell in cells:
        if nbgrader_metadata(cell).get("grade") and cell["cell_type"] == "code":
            cell["source"] = "1.0"
            cell["metadata"]["nbgrader"] |= {"points": 100, "locked": False}


CHANGES = [add_cell, add_line, add_line, move, copy_cell, delete_given, other_editor]


def changed(data, notebook, changes):
    for change in data.draw(st.lists(st.sampled_from(changes), min_size=1, max_size=5)):
        change(data, notebook["cells"])
    return decode_notebook(json.dumps(notebook).encode()).notebook


@pytest.mark.parametrize("examples", SIZES)
def test_a_right_notebook_gets_full_marks_or_review(ps2, examples):
    @settings(max_examples=examples)
    @given(st.data())
    def check(data):
        marked = ps2.mark(changed(data, ps2.notebook(), CHANGES))
        assert marked.points == FULL or marked.doubts

    check()


@pytest.mark.parametrize("examples", SIZES)
def test_a_blank_earns_nothing_however_it_is_dressed(ps2, examples):
    @settings(max_examples=examples)
    @given(st.data())
    def check(data):
        dressed = changed(data, ps2.blank(), [forge, forge, claim, edit_tests, *CHANGES])
        assert ps2.mark(dressed).points == 0

    check()
