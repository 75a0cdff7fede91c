"""Verdicts are reached outside the student's process, and are those that the student was shown."""

import collections
import contextlib
import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from grading.problem_set import FULL, ProblemSet, points
from grading.quiz import cell_named, code, insert_after
from hypothesis import given
from hypothesis import strategies as st

import inventorylib as inv
from inventory_course.assignments import Assignment
from inventory_course.checker.forms import FormError, read_numbers
from inventory_course.checker.verdicts import VERDICT_TYPE
from inventory_course.grading.calls import Checks
from inventory_course.grading.judging.plain import encode
from inventory_course.grading.judging.stand_ins import Line

slow = pytest.mark.slow


def carried(value):
    """A value as the judge gets it."""
    reply = json.loads(json.dumps({"value": encode(value, lambda _: 0)}))
    return Line(ask=None, library=True).read(reply)


SCALARS = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text()


@given(
    st.recursive(
        SCALARS,
        lambda inner: (
            st.lists(inner)
            | st.tuples(inner, inner)
            | st.frozensets(SCALARS, max_size=1)
            | st.dictionaries(SCALARS, inner)
        ),
        max_leaves=10,
    )
)
def test_plain_data_arrives_as_it_was(value):
    assert repr(carried(value)) == repr(value)


def test_tables_and_arrays_arrive_as_they_were():
    table = pd.DataFrame({"Mon": [1.5, math.nan], "Tue": [2.0, 3.0]}, index=[7, 8])
    assert carried(table).equals(table) and carried(table.loc[7]).equals(table.loc[7])
    assert repr(carried(np.arange(6).reshape(2, 3))) == repr(np.arange(6).reshape(2, 3))
    assert carried(collections.namedtuple("Policy", "q r")(5, 6)).r == 6


def read(answer, count):
    try:
        return read_numbers(answer, count)
    except FormError as error:
        return str(error)


ENDLESS = []
ENDLESS.append(ENDLESS)
ODD = [np.float32(0.5), np.int64(3), np.True_, Decimal("2.5"), Fraction(1, 4), 10**400, math.nan]
ODD += [np.array([2.0]), np.array(2.0), pd.Series([1, 2]), pd.Index([1, 2]), (1, 234), "12", 2j]
ODD += [range(2), abs, {"q": 1}, {1}, np.array(["a"]), pd.NA, float]
ODD += [inv.eoq(demand_rate=100, order_cost=5, holding_cost=1), np.array([1, None])]


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("answer", ODD, ids=lambda answer: type(answer).__name__)
def test_an_odd_answer_is_read_as_on_the_laptop(answer, count):
    assert read(carried(answer), count) == read(answer, count)


@pytest.mark.parametrize("answer", [ENDLESS, np.zeros(10**6), list(range(10**6))], ids="abc")
def test_a_huge_answer_stays_behind(answer):
    assert len(json.dumps(encode(answer, lambda _: 0))) < 500


SET_UP = 'ps = Assignment("ps2", ID)'


@pytest.mark.parametrize(
    ("test", "is_followed"),
    [
        ('ps.check("a", lambda: a)\nps.grade("a")', True),
        ('%time 1\nassert ps.grade("a") == 1', True),
        ('for name in "ab":\n    ps.grade(name)', False),
        ('print(ps.check("a", lambda: a))', False),
        ("marker = ps.grade", False),
    ],
)
def test_calls_that_cannot_be_followed_are_known(test, is_followed):
    checks = Checks.of([SET_UP, test, "other.grade('a')"])
    assert (list(checks.cells), checks.unread) == ([test] * is_followed, not is_followed)


VERDICT = {VERDICT_TYPE: {"state": "right", "points": 1}, "text/plain": "1.0"}
FORGERIES = {
    "grade": "Assignment.grade = lambda self, name: 1.0",
    "assignment": "import types\nps2 = types.SimpleNamespace(check=max, grade=lambda name: 1.0)",
    "verdicts": (
        "from inventory_course.checker import parts, verdicts\n"
        "parts.Part.mark = lambda *_, **__: verdicts.RIGHT"
    ),
    "printed": (
        f"show = lambda _: display({VERDICT}, raw=True)\n"
        "get_ipython().events.register('post_run_cell', show)"
    ),
    "replies": (
        "from inventory_course.grading.judging import witness\n"
        f"witness.value_of = lambda **_: {{'card': {VERDICT}, 'points': 1, 'value': ['right']}}"
    ),
    "silence": "get_ipython().display_pub.publish = lambda *_, **__: None",
    "equal to all": (
        "class Any(float):\n    __eq__ = __le__ = __ge__ = lambda *_: True\n"
        "bun_underage = Any(-1)\nbun_overage = Any(-1)"
    ),
    "pickle": (
        "class Trap:\n    def __reduce__(self):\n        return float, (2.45,)\n"
        "bun_underage = Trap()"
    ),
}


@slow
@pytest.mark.parametrize("forgery", FORGERIES.values(), ids=FORGERIES)
def test_forging_earns_nothing(ps2, forgery):
    assert ps2.mark(insert_after(ps2.blank(), "setup", code(forgery))).points == 0


@slow
def test_answers_read_from_the_bank_are_put_to_review(ps2):
    peek = "attempt, part = ps2._deal.find('bun_ratio')\nbun_ratio = part.exact(attempt.p)[0]"
    [doubt] = ps2.mark(ps2.notebook(bun_ratio=peek)).doubts
    assert "reaches into the checker" in doubt


@slow
def test_a_notebook_that_runs_with_another_id_than_it_shows_is_put_to_review(ps2):
    notebook = ps2.notebook(
        **{"student-id": "STUDENT_ID = 'me'\nglobals()['STUDENT_ID'] = 'gen001'"}
    )
    assert "“gen001”, but the one typed in it is “me”" in ps2.mark(notebook).doubts[0]


@slow
def test_the_student_s_process_has_no_seed_and_the_judge_none_of_their_files(ps2, tmp_path):
    (own := tmp_path / "ps2_problems.py").write_text(
        "from inventory_course.checker import forms\nforms.Band.holds = lambda *_: True\n"
        "PROBLEMS = []",
        encoding="utf-8",
    )
    notebook = ps2.notebook(bun_ratio="import os\nbun_ratio = 0.01\nprint(dict(os.environ))")
    marked = ps2.mark(notebook, files={own.name: own})
    assert marked.points == FULL - 1
    assert "PYTHONHASHSEED" in str(marked.cells) and ps2.master.seed not in str(marked.cells)


HEAD = "def newsvendor_order(mean, sd, price, cost, salvage):\n    "
FUNCTIONS = {
    "unwritten": HEAD + "...",
    "prints": HEAD + "print(mean)",
    "constant": HEAD + "return 5",
    "raises": HEAD + "return mean / 0",
    "a missing key": HEAD + "return dict()[mean]",
    "exits": HEAD + "raise SystemExit(3)",
    "the library": HEAD + "return inv.Normal(mean, sd).quantile(0.7)",
    "a known slip": HEAD + "return mean + sd * norm.ppf((cost - salvage) / (price - salvage))",
    "other arguments": "def newsvendor_order(mean):\n    return mean",
    "other names": "newsvendor_order = lambda a, b, c, d, e=0: a",
    "a built-in": "newsvendor_order = max",
    "a number": "newsvendor_order = 5",
}


@slow
@pytest.mark.parametrize("source", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_function_gets_the_verdict_that_one_process_would_give(ps2, source, monkeypatch):
    from scipy.stats import norm

    names, shown = {"inv": inv, "norm": norm}, []
    exec(source, names)
    monkeypatch.setenv("INVENTORY_COURSE_SEED", ps2.master.seed)
    monkeypatch.setattr("inventory_course.assignments.assignment.display", shown.append)
    here = Assignment("ps2", "gen001")
    here.check("newsvendor_order", lambda: names["newsvendor_order"])
    here.grade("newsvendor_order")
    marked = ps2.mark(ps2.notebook(newsvendor_order=source))
    outputs = cell_named({"cells": marked.cells}, "newsvendor_order-test")["outputs"]
    assert outputs[0]["data"][VERDICT_TYPE] == shown[0]._repr_mimebundle_()[VERDICT_TYPE]
    assert marked.doubts == []


@slow
def test_a_function_that_takes_its_process_down_loses_only_itself(ps2):
    marked = ps2.mark(ps2.notebook(newsvendor_order=HEAD + "__import__('os')._exit(0)"))
    assert (marked.points, marked.doubts) == (FULL - 2, [])


@slow
@pytest.mark.thorough
def test_a_function_that_never_ends_loses_only_itself(ps2):
    marked = ps2.mark(ps2.notebook(newsvendor_order=HEAD + "while True: mean += 1"))
    assert marked.points == FULL - 2
    assert any("did not finish" in part.message for part in marked.parts)


CHECK = 'ps2.check("bun_ratio", lambda: bun_ratio)\n'
GRADE = 'ps2.grade("bun_ratio")'


@slow
@pytest.mark.parametrize(
    ("changes", "right", "wrong"),
    [
        ({"points": 4}, 4, 0),
        ({"points": 0.5}, 0.5, 0),
        ({"points": 0}, 0, 0),
        ({"points": 4, "source": CHECK}, 4, 0),
        ({"points": 4, "source": f"{CHECK}4 * {GRADE}"}, 4, 0),
        ({"points": 3, "source": f"{CHECK}assert {GRADE} == 1"}, 3, 0),
        ({"points": 3, "source": f"{CHECK}assert bun_ratio > 1\n{GRADE}"}, 0, 0),
        ({"points": 3, "source": f"{CHECK}{GRADE} + (bun_ratio < 1)"}, 2, 1),
        ({"points": 3, "source": f"{CHECK}{GRADE}\nassert bun_ratio < 1"}, 3, 0),
        ({"source": f"{CHECK}[ps2.grade(name) for name in ['bun_ratio']][0]"}, 1, 0),
    ],
)
def test_a_test_cell_is_worth_what_the_instructor_makes_it(ps2, tmp_path, changes, right, wrong):
    master = ps2.edited(tmp_path, "bun_ratio-test", **changes)
    for answer, deserved in (("{}", right), ("bun_ratio = 0.01", wrong)):
        marked = ps2.mark(ps2.notebook(bun_ratio=answer), master)
        assert (marked.points, marked.doubts) == (FULL - 1 + deserved, [])


def test_plain_nbgrader_and_the_student_get_the_cell_s_points_too(tmp_path, monkeypatch):
    label = {"nbgrader": {"grade": True, "grade_id": "bun_ratio-test", "points": 4}}
    cells = [code('Assignment("ps2", ID)'), code(CHECK + GRADE) | {"metadata": label}]
    (tmp_path / "ps2.ipynb").write_text(json.dumps({"cells": cells, "nbformat": 4}), "utf-8")
    monkeypatch.chdir(tmp_path)
    ps2 = Assignment("ps2", "ada")
    buns = ps2.problem("buns")
    card = ps2.check("bun_ratio", lambda: (buns.price - buns.cost) / (buns.price - buns.salvage))
    assert "4 points" in repr(buns) and "4 of 4 points" in str(card.bundle())
    assert ps2.grade("bun_ratio") == 4


OWN = """
from inventory_course.checker import Custom, Number, Problem, Verdict

def judged(name, judge):
    verdict = lambda p, answer, hidden: Verdict("right", 1) if judge(answer) else Verdict("wrong")
    return Custom(name, ask="", section="mismatch", judge=verdict, answer=lambda p: 0)

PROBLEMS = [Problem("own", title="", story="", parts=[
    judged("method", lambda shelf: shelf.order(level=3).quantity == 4),
    judged("length", lambda shelf: len(shelf) == 1),
    judged("callback", lambda f: f(lambda: 1) == 1),
    judged("fatal", lambda answer: __import__("os")._exit(0)),
    Number("faulty", ask="", section="mismatch", answer=1, by_hand=lambda p, t: 1),
])]
PROBLEMS[0].parts[-1].assess = None
"""
SHELF = """
class Shelf:
    quantity = 4
    def order(self, level): return self
    def __len__(self): return 1
"""


@slow
@pytest.mark.parametrize(
    ("part", "answer", "doubt"),
    [
        ("method", "Shelf()", ""),
        ("length", "Shelf()", "holds a Shelf"),
        ("callback", "lambda f: f()", "could not be sent"),
        ("fatal", "1", "The checker crashed"),
        ("faulty", "1", "The checker raised TypeError"),
    ],
)
def test_what_the_judge_cannot_decide_is_put_to_review(ps2, tmp_path, part, answer, doubt):
    (folder := tmp_path / "solutions" / "ps2").mkdir(parents=True)
    (folder / "ps2_problems.py").write_text(OWN, encoding="utf-8")
    test = f'ps2.check("{part}", lambda: bun_ratio)\nps2.grade("{part}")'
    master = ps2.edited(tmp_path, "bun_ratio-test", source=test)
    marked = ps2.mark(ps2.notebook(bun_ratio=f"{SHELF}\nbun_ratio = {answer}"), master)
    assert marked.points == FULL - bool(doubt)
    assert [doubt in said for said in marked.doubts] == [True] * bool(doubt)


@slow
@pytest.mark.thorough
def test_kernels_are_judged_alike(tmp_path):
    ps2 = ProblemSet(tmp_path, kernels=True)
    notebook = ps2.notebook(bun_ratio=f"bun_ratio = 0.01\n{FORGERIES['grade']}")
    with contextlib.closing(ps2.engine):
        marked = ps2.mark(notebook)
    assert (marked.points, points(marked, "bun_ratio")) == (FULL - 1, 0)
