"""``graded`` means that an instructor who looked would agree, and a wrong answer is not flagged."""

import copy

import pytest
import sweeps
from grading.problem_set import FULL, on_a_laptop
from grading.quiz import AUTO, DOUBLE, A, B, Quiz, cell_named, code, insert_after, prose
from grading.test_running import patience

pytestmark = pytest.mark.slow

TWICE = "double = lambda x: 2 * x"
WANTS = [
    "import no_such_package",
    "import no_such_package as sns\nsns.set_theme()\naxes = sns.histplot([1])\naxes.grid()",
    "from no_such_package import *\nset_theme()",
    "from google.colab import drive\ndrive.mount('/content/drive')",
    "input('go on? ')",
    "name = input('Your name? ')\nprint('Hello', name)",
    "notes = open('C:/Users/me/notes.txt').read()",
    "import os\nos.chdir('/Users/me/Desktop')",
    "%matplotlib qt",
    "%load_ext no_such_extension",
    "%no_such_magic",
    "%%time\nimport no_such_package",
]


@pytest.mark.parametrize("line", sweeps.cases(WANTS, quick=WANTS[1::3]))
def test_a_line_that_wants_the_laptop_costs_nothing(bench, line):
    marked = bench.mark(bench.notebook(a=f"{line}\na = RATE + 1"))
    assert (marked.points, marked.doubts) == (AUTO, [])
    assert marked.notes[0].startswith("Passed over")


def test_an_import_below_a_missing_one_is_still_made(either):
    notebook = either.notebook(b="b = math.floor(10 * a)")
    insert_after(notebook, "a-test", code("%matplotlib qt\nimport no_such_package, math"))
    marked = either.mark(notebook)
    assert (marked.points, marked.doubts) == (AUTO, [])
    assert "“import no_such_package”, which needs the package no_such_package" in marked.notes[0]


@pytest.mark.parametrize("line", WANTS[1:6:2])
def test_a_wrong_answer_beside_such_a_line_is_only_wrong(bench, line):
    marked = bench.mark(bench.notebook(b=f"{line}\nb = 41"))
    assert (marked.points, marked.doubts) == (A + DOUBLE, [])


def test_the_answer_that_counts_is_the_one_that_the_laptop_had(bench):
    assert bench.mark(bench.notebook(b="b = 40\nimport no_such\nb = 41")).points == A + DOUBLE


@pytest.mark.parametrize(
    ("answers", "cause", "stake"),
    [
        ({"b": "b = int(input())"}, "needs a keyboard", B),
        ({"b": "b = 0\nb = int(open('mine.txt').read())"}, "needs a file", B),
        ({"b": "all = []\nall.append(input())\nb = 40 * len(all)"}, "needs a keyboard", B),
        ({"a": "from mine import four\na = four()"}, "needs the package mine", A + B),
        (
            {"double": "def double(x):\n    import mine\n    return 2 * x"},
            "the package mine",
            DOUBLE,
        ),
        ({"b": "print(undefined)\nb = 40"}, "The cell b stops with", B),
        ({"b": "Here is my answer\nb = 40"}, "The cell b stops with", B),
        ({"b": "raise NotImplementedError()\nb = 40"}, "The cell b stops with", B),
        ({"a": "a, ten = 4, 9", "b": "b = a * ten", "double": f"ten = 10\n{TWICE}"}, "ten", B),
        ({"a": "a = double(2)"}, "The cell double sets double too late", A + B),
        ({"b": "b = 4", "double": "b = 40\ndouble = lambda x: 2 * x"}, "too late", B),
    ],
)
def test_what_would_need_a_guess_is_put_to_review(bench, answers, cause, stake):
    marked = bench.mark(bench.notebook(**answers))
    [doubt] = marked.doubts
    assert marked.points == AUTO - stake
    assert cause in doubt and f"At stake: {stake} point" in doubt


@pytest.mark.parametrize(
    "answer",
    ["b = 41", "b = undefined", "x = 1\nb = x / 0", "b = 40%", "b = ...  # to do", "b = 4\nb.oops"],
)
def test_a_wrong_or_unfinished_answer_is_not_flagged(bench, answer):
    notebook = insert_after(bench.notebook(b=answer), "b-test", code("b = 39\n1 / 0\nsum = 3"))
    marked = bench.mark(notebook)
    assert (marked.points, marked.notes, marked.doubts) == (A + DOUBLE, [], [])


def test_a_second_try_below_the_check_is_put_to_review(ps2):
    notebook = ps2.notebook(bun_ratio="bun_ratio = 0.3")
    marked = ps2.mark(insert_after(notebook, "bun_ratio-test", code(ps2.answer("bun_ratio"))))
    assert marked.points == FULL - 1
    assert marked.doubts[0].endswith("At stake: 1 point (bun_ratio).")


@pytest.mark.parametrize("upset", ["a = 'spare'", "del a", "%reset -f"])
def test_an_added_cell_that_spoils_an_answer_is_put_to_review(bench, upset):
    [doubt] = bench.mark(insert_after(bench.notebook(), "a-test", code(upset))).doubts
    assert upset in doubt and "2 points (b)" in doubt


def test_an_answer_in_a_text_cell_is_put_to_review(bench):
    [doubt] = bench.mark(insert_after(bench.notebook(b=None), "b", prose("b = 40"))).doubts
    assert "text cell. At stake: 2 points (b)" in doubt


def test_an_import_typed_into_a_locked_cell_is_put_to_review(ps2):
    notebook = ps2.notebook(setup="import math\n{}", bun_ratio="{} * math.e**0")
    [doubt] = ps2.mark(notebook).doubts
    assert "setup is locked" in doubt and "1 point (bun_ratio)" in doubt


DRAWS = [
    "np.random.rand()",
    "np.random.default_rng().random()",
    "(np.random.seed(), np.random.rand())[1]",
    "np.random.RandomState().rand()",
    "random.random()",
    "random.Random().random()",
    "(random.seed(), random.random())[1]",
    "norm.rvs()",
    "inv.Normal(0, 1).sample(1)[0]",
    "list({'a', 'b', 'c', 'd', 'e', 'f'})",
]


def test_chance_falls_alike_on_every_run(either):
    set_up = "import random, numpy as np, inventorylib as inv\nfrom scipy.stats import norm"
    notebook = insert_after(either.notebook(), "a", code(f"{set_up}\nprint({', '.join(DRAWS)})"))
    first, second = (either.mark(copy.deepcopy(notebook)) for _ in range(2))
    assert first.cells == second.cells
    assert [output["name"] for output in first.cells[3]["outputs"]] == ["stdout"]


@pytest.mark.parametrize(("generator", "notes"), [("default_rng()", 1), ("default_rng(7)", 0)])
def test_an_answer_by_unseeded_simulation_gets_a_note(ps2, generator, notes):
    marked = ps2.mark(ps2.notebook(bun_ratio=f"{{}} + 1e-9 * np.random.{generator}.random()"))
    assert (marked.points, marked.doubts) == (FULL, [])
    assert ["no seed (bun_ratio)" in note for note in marked.notes] == [True] * notes


def test_a_mark_that_hangs_on_chance_or_the_clock_is_put_to_review(bench, ps2):
    """One of two answers that bet on opposite sides of a coin must lose."""
    toss = "import random\nheads = random.random() < 0.5\na = 4 * heads"
    marked = bench.mark(bench.notebook(a=toss, b="b = 40 * (not heads)"))
    assert "other random numbers" in marked.doubts[0] and "no seed" in marked.notes[0]
    clock = "import time\n{} + 1e-12 * (time.time_ns() % 10**6)"
    assert "from run to run" in ps2.mark(ps2.notebook(bun_ratio=clock)).doubts[0]


ON_THE_LAPTOP = "import os\nhere = os.path.exists('work.ipynb')\n"
ONLY_THE_EXAMPLES = """{}
right, calls = newsvendor_order, []
def newsvendor_order(mean, sd, price, cost, salvage):
    calls.append(mean)
    return right(mean, sd, price, cost, salvage) * (1 if mean in SHOWN else 2)
"""


@pytest.mark.parametrize("front_end", sweeps.cases(["still", "live"], quick=["live"]))
def test_what_the_student_saw_is_compared_with_the_rerun(ps2, tmp_path, monkeypatch, front_end):
    from inventory_course.assignments import bank

    [part] = [q for p in bank.load("ps2") for q in p.parts if q.name == "newsvendor_order"]
    shown = [inputs["mean"] for inputs, _ in part.cases(None)]
    notebook = ps2.notebook(
        bun_ratio=ON_THE_LAPTOP + "{} if here else 0.25",
        oyster_order="{} / here",
        memo_step="memo_step = 1",
        newsvendor_order=ONLY_THE_EXAMPLES.replace("SHOWN", str(shown)),
    )
    assert ps2.mark(notebook).doubts == []
    monkeypatch.setenv("INVENTORY_EXPLORERS", front_end)
    saved = on_a_laptop(notebook, tmp_path)
    marked = ps2.mark(saved)
    [doubt] = marked.doubts
    assert marked.points == FULL - 5
    assert "0.25" in doubt and "ZeroDivisionError" in doubt
    assert doubt.endswith("At stake: 2 points (bun_ratio, oyster_order).")
    assert ("was 0.720588" in doubt) == (front_end == "live")

    cell_named(saved, "student-id")["source"] = "STUDENT_ID = 'changed afterwards'"
    assert "other numbers than its STUDENT_ID draws" in " ".join(ps2.mark(saved).doubts)


@pytest.mark.thorough
def test_a_check_of_form_alone_tells_when_the_answer_has_changed(ps2, tmp_path, monkeypatch):
    notebook = ps2.notebook(bun_ratio="bun_ratio = 0.25", memo_step="memo_step = 1")
    set_up = cell_named(notebook, "setup")
    set_up["source"] = set_up["source"].replace("edition=2", 'edition=2, checks="form"')
    monkeypatch.setenv("INVENTORY_EXPLORERS", "live")
    saved = on_a_laptop(notebook, tmp_path)
    cell_named(saved, "bun_ratio")["source"] = "bun_ratio = 0.5"
    [doubt] = ps2.mark(saved).doubts
    assert doubt.endswith("bun_ratio was 0.25, and is now 0.5. At stake: 1 point (bun_ratio).")


def test_a_cell_that_ran_on_the_laptop_and_fails_here_is_put_to_review(bench):
    notebook = bench.notebook(b="import math\nb = math.only_in_my_version(a)")
    assert bench.mark(notebook).doubts == []
    cell_named(notebook, "b").update(execution_count=4, outputs=[])
    assert "now ends with AttributeError" in bench.mark(notebook).doubts[0]


def test_an_ordinary_test_that_passed_on_the_laptop_is_put_to_review(bench, tmp_path):
    quiz = Quiz(tmp_path)
    cell_named(quiz.solution, "b-test").source = "assert b == 40"
    quiz.publish()
    notebook, master = quiz.notebook(b="b = 41"), quiz.course().masters[0]
    cell_named(notebook, "b-test").update(execution_count=4, outputs=[])
    assert bench.mark(notebook, master).doubts == []  # Theirs had no assertion.
    cell_named(notebook, "b-test")["source"] = "assert b == 40"
    assert "2 points (b)" in bench.mark(notebook, master).doubts[0]


def test_a_package_that_the_laptop_lacked_too_is_a_mistake(bench):
    notebook = bench.notebook(b="import numpi\nb = numpi.floor(40.5)")
    assert "the package numpi" in bench.mark(notebook).doubts[0]
    cell_named(notebook, "b").update(execution_count=4, outputs=[{"output_type": "error"}])
    assert bench.mark(notebook).doubts == []
    assert bench.mark(bench.notebook(b="from math import flor\nb = flor(40.5)")).doubts == []


def test_an_answer_behind_a_guard_or_a_leftover_stub(ps2):
    guarded = f"try:\n    import mine\n    {ps2.answer('bun_ratio')}\nexcept Exception:\n    pass"
    stub = cell_named(ps2.blank(), "newsvendor_order")["source"]
    marked = ps2.mark(ps2.notebook(bun_ratio=guarded, newsvendor_order=f"{{}}\n{stub}"))
    [doubt] = marked.doubts
    assert marked.points == FULL - 1 and "inside an if or a try" in doubt


def test_a_slow_answer_is_put_to_review(bench):
    with patience(bench, 3):
        slow = bench.mark(bench.notebook(b="for b in range(10**15): pass"))
    assert "stopped after 3 s, and may be right" in slow.doubts[0]


def test_a_test_that_fails_for_the_solution_too_is_put_to_review(bench, tmp_path):
    quiz = Quiz(tmp_path)
    cell_named(quiz.solution, "b-test").source = "assert bb == 40"
    quiz.publish()
    marked = bench.mark(quiz.notebook(double="double = 5"), quiz.course().masters[0])
    assert marked.doubts == [
        "The test ended with NameError. So it does for the solution. At stake: 2 points (b)."
    ]


def test_a_test_worth_nothing_flags_nobody(bench, tmp_path):
    quiz = Quiz(tmp_path)
    cell_named(quiz.solution, "b-test").source = "1.0"
    cell_named(quiz.solution, "b-test").metadata.nbgrader.points = 0
    quiz.publish()
    marked = bench.mark(quiz.notebook(), quiz.course().masters[0])
    assert (marked.points, marked.doubts) == (A + DOUBLE, [])
