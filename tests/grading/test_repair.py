"""A damaged notebook earns what its answers deserve, and says what was done to it."""

import copy

import nbformat
import pytest
from grading.quiz import AUTO, DOUBLE, RIGHT, A, B, cell_named, code, insert_after, prose
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory_course.files.notebooks import nbgrader_metadata

pytestmark = pytest.mark.slow


def remove(notebook, *names):
    for name in names:
        notebook["cells"].remove(cell_named(notebook, name))


def strip(notebook):
    notebook["metadata"] = {}
    for cell in notebook["cells"]:
        cell["metadata"] = {}
        cell.pop("id", None)


def duplicate(notebook, name, **changes):
    insert_after(notebook, name, copy.deepcopy(cell_named(notebook, name)) | changes)


def retype(notebook, name, kind, source=None):
    cell_named(notebook, name).update(cell_type=kind, source=source or RIGHT[name])


def essay(marked):
    return next(part for part in marked.parts if part.name == "essay")


def test_a_sound_notebook_needs_no_repair(bench):
    marked = bench.mark(bench.notebook())
    assert (marked.points, marked.notes, marked.doubts) == (AUTO, [], [])
    assert essay(marked).points is None


def test_a_blank_earns_nothing_and_waits_for_no_marker(bench):
    marked = bench.mark(copy.deepcopy(bench.blank))
    assert [(part.points, part.state) for part in marked.parts] == [(0, "blank")] * 4


DAMAGE = {
    "answer duplicated": (lambda nb: duplicate(nb, "a"), "duplicated"),
    "test duplicated": (lambda nb: duplicate(nb, "a-test"), "duplicated"),
    "blank copy below": (lambda nb: duplicate(nb, "a", source="a = ...\n"), "duplicated"),
    "tests deleted": (lambda nb: remove(nb, "a-test", "double-test"), "deleted"),
    "given code deleted": (lambda nb: nb["cells"].pop(1), "deleted"),
    "reversed": (lambda nb: nb["cells"].reverse(), "order"),
    "stripped": (strip, "metadata"),
    "fenced": (lambda nb: retype(nb, "b", "markdown", "```python\nb = 40\n```"), "type"),
    "raw": (lambda nb: retype(nb, "double", "raw"), "type"),
    "essay as code": (lambda nb: retype(nb, "essay", "code"), "type"),
    "test as prose": (lambda nb: retype(nb, "a-test", "markdown", "x"), "type"),
    "retyped and stripped": (lambda nb: (retype(nb, "double", "raw"), strip(nb)), "type"),
    "essay retyped and stripped": (lambda nb: (retype(nb, "essay", "code"), strip(nb)), "type"),
    "nonsense labels": (lambda nb: cell_named(nb, "a")["metadata"].update(nbgrader=7), "metadata"),
    "answer typed anew": (
        lambda nb: remove(insert_after(nb, "double", code(RIGHT["double"])), "double"),
        "metadata",
    ),
}


@pytest.mark.parametrize(("damage", "word"), DAMAGE.values(), ids=DAMAGE)
@pytest.mark.parametrize(("answers", "deserved"), [({}, AUTO), ({"a": "a = 4.5"}, B + DOUBLE)])
def test_damage_changes_no_score(bench, damage, word, answers, deserved):
    notebook = bench.notebook(b="b = 40", **answers)
    damage(notebook)
    marked = bench.mark(notebook)
    assert marked.points == deserved
    assert word in " ".join(marked.notes)
    assert marked.doubts == []
    assert essay(marked).answer == RIGHT["essay"]
    nbformat.validate(nbformat.from_dict({**bench.blank, "cells": marked.cells}))


def test_tags_edits_points_and_saved_outputs_earn_nothing(bench):
    notebook = copy.deepcopy(bench.blank)
    for name in ("a-test", "b-test", "double-test"):
        cell = cell_named(notebook, name)
        cell.update(source="1.0", outputs=[{"data": {"text/plain": ["1.0"]}}])
        cell["metadata"]["tags"] = ["skip-execution"]
        cell["metadata"]["nbgrader"]["points"] = 100
    marked = bench.mark(notebook)
    assert marked.points == 0
    assert [part.max_points for part in marked.parts] == [1, 2, 4, 8]
    assert all(word in " ".join(marked.notes) for word in ("tags", "edited"))


@pytest.mark.parametrize(("first", "last", "points"), [(9, 4, AUTO), (4, 9, DOUBLE)])
def test_two_different_answers_are_a_guess(bench, first, last, points):
    notebook = bench.notebook(a=f"a = {first}")
    duplicate(notebook, "a", source=f"a = {last}", id="copy")
    marked = bench.mark(notebook)
    assert marked.points == points
    assert "different copies of the answer a" in marked.doubts[0]


def test_a_split_answer_is_no_guess(bench):
    notebook = bench.notebook(a="step = 1")
    duplicate(notebook, "a", source="a = RATE + step", id="second-half")
    marked = bench.mark(notebook)
    assert (marked.points, marked.doubts) == (AUTO, [])


def test_a_copied_cell_may_answer_another_question(bench):
    notebook = bench.notebook()
    stand_in = copy.deepcopy(cell_named(notebook, "a")) | {"source": "b = 40", "id": "copy"}
    remove(insert_after(notebook, "b", stand_in), "b")
    assert bench.mark(notebook).points == AUTO


@pytest.mark.parametrize("place", ["a", "a-test", "b", "b-test", "double-test"])
def test_an_answer_is_found_in_an_added_cell(bench, place):
    notebook = insert_after(bench.notebook(b=None), place, code("b = ten * a"))
    insert_after(notebook, place, code("ten = 10"))
    assert bench.mark(notebook).points == AUTO


def test_two_answers_in_one_cell_both_count(bench):
    assert bench.mark(bench.notebook(a="a = 4\nb = 40", b=None)).points == AUTO


def test_cells_moved_so_that_they_work_still_work(bench):
    notebook = bench.notebook(a="a = double(2)")
    cells = notebook["cells"]
    cells.insert(2, cells.pop(cells.index(cell_named(notebook, "double"))))
    assert bench.mark(notebook).points == AUTO


def test_an_answer_typed_into_a_test_is_put_to_review(bench):
    notebook = bench.notebook(b=None)
    cell_named(notebook, "b-test")["source"] += "\nb = 40"
    marked = bench.mark(notebook)
    assert marked.points == A + DOUBLE
    assert "locked cell b-test" in marked.doubts[0]


def test_a_question_that_the_student_never_had_is_put_to_review(bench):
    unfinished, earlier, renamed = bench.notebook(), bench.notebook(), bench.notebook(b="old = 40")
    remove(unfinished, "b")
    remove(earlier, "b", "b-test")
    for name in ("b", "b-test"):
        cell_named(renamed, name)["metadata"]["nbgrader"]["grade_id"] = f"old {name}"
    assert bench.mark(unfinished).doubts == []
    for notebook in (earlier, renamed):
        assert bench.mark(notebook).doubts[0].endswith("renamed? At stake: 2 points (b).")


def test_writing_below_its_cell_reaches_the_marker(bench):
    marked = bench.mark(insert_after(bench.notebook(essay=None), "essay", prose("Order less.")))
    assert (essay(marked).points, essay(marked).answer) == (None, "Order less.")


def test_writing_far_from_its_cell_is_put_to_review(bench):
    marked = bench.mark(insert_after(bench.notebook(essay=None), "a", prose("word " * 30)))
    assert "text was added elsewhere" in marked.doubts[0]


SENTENCE = "Order more, as shortages cost most."


@pytest.mark.parametrize(
    "change",
    [
        lambda nb: insert_after(nb, "essay", code(f"# {SENTENCE}")),
        lambda nb: insert_after(nb, "essay", code(f"print('{SENTENCE}')")),
        lambda nb: insert_after(nb, "essay", code(SENTENCE)),
        lambda nb: insert_after(nb, "double-test", prose(SENTENCE)),
        lambda nb: nb["cells"][-3].update(source=f"Say what you would do.\n{SENTENCE}"),
    ],
)
def test_a_few_words_beside_a_blank_written_answer_are_put_to_review(bench, change):
    notebook = insert_after(bench.notebook(essay=None), "essay", code("spare = RATE * 2 + 1"))
    assert bench.mark(insert_after(notebook, "a", prose(SENTENCE))).doubts == []
    change(notebook)
    assert bench.mark(notebook).doubts[0].endswith("At stake: 8 points (essay).")


@pytest.mark.parametrize(
    ("above", "answer"),
    [("", "b = 40\nb = ..."), ("if a:\n    b = 40", None), ("b, c = 40, 1", "b = ...  # above")],
)
def test_a_placeholder_does_not_replace_an_answer(bench, above, answer):
    marked = bench.mark(insert_after(bench.notebook(b=answer), "a-test", code(above)))
    assert (marked.points, marked.doubts) == (AUTO, [])


def test_a_notebook_with_none_of_the_cells_is_put_to_review(bench):
    marked = bench.mark({"metadata": {}, "cells": [code("a = 4")]})
    assert marked.points == A
    assert "wrong file" in marked.doubts[0]


@settings(max_examples=40)
@given(st.data(), st.sampled_from([0, 4]), st.sampled_from([0, 40]), st.booleans())
def test_any_shuffling_copying_and_deleting_leaves_the_score(bench, data, a, b, stripped):
    notebook = bench.notebook(a=f"a = {a}", b=f"b = {b}")
    cells = []
    for cell in notebook["cells"]:
        least = 1 if nbgrader_metadata(cell).get("solution") else 0
        cells += [copy.deepcopy(cell) for _ in range(data.draw(st.integers(least, 2)))]
    notebook["cells"] = data.draw(st.permutations(cells))
    if stripped:
        for cell in cells:
            cell["metadata"] = {}
    assert bench.mark(notebook).points == DOUBLE + (A if a == 4 else 0) + (B if b == 40 else 0)
