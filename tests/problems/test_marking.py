"""The rules of marking, on the snowboard pants: cost 90, price 150, clearance 60, N(200, 50)."""

import functools
import sys
import warnings
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import inventorylib as inv
from inventory_course.assignments import bank
from inventory_course.checker import (
    MONEY,
    PROBABILITY,
    Choice,
    Custom,
    Draw,
    FindError,
    FormError,
    Function,
    Number,
    Numbers,
    Problem,
    Verdict,
    audit,
    slip,
)
from inventory_course.checker.mistakes import catalogue
from inventory_course.checker.parts import Context
from inventory_course.checker.problem import Attempt
from inventory_course.planning import weekdays

PANTS = Numbers(mean=200, sd=50, cu=60, co=30)
ABOUT = {"ask": "?", "section": "critical-ratio"}


def ratio(p, t=None):
    return p.cu / (p.cu + p.co)


def order(p, t, critical):
    return p.mean + p.sd * t.z(t.round(critical))


def cost(p, q):
    return inv.evaluate_newsvendor(
        inv.Normal(p.mean, p.sd), quantity=q, underage=60, overage=30
    ).cost


RATIO = Number("ratio", answer=ratio, form=PROBABILITY, **ABOUT)
ORDER = Number(
    "order",
    answer=lambda p: stats.norm.ppf(ratio(p), p.mean, p.sd),
    by_hand=lambda p, t: order(p, t, t.earlier("ratio", ratio(p))),
    mistakes={
        "ratio-upside-down": lambda p, t: order(p, t, 1 - ratio(p)),
        "ordered-the-mean": lambda p, t: p.mean,
        "mean-forgotten": lambda p, t: order(p, t, t.earlier("ratio", ratio(p))) - p.mean,
    },
    cost=cost,
    cost_unit="TL",
    **ABOUT,
)
PROBLEM = Problem("pants", title="", story="", parts=[RATIO, ORDER], draw=lambda r: vars(PANTS))


def mark(part, answer, hidden=None, **options):
    return part.mark(answer, Context(PANTS, hidden=hidden), **options)


@pytest.mark.parametrize(
    "answer",
    [
        *(221.54, 221.5, 222, 221, 200 + 0.43 * 50, 200 + 0.44 * 50),
        *(np.float32(221.54), np.int64(222), np.array(221.54), np.array([[221.54]]), [221.54]),
        *(pd.Series([221.54], index=["x"]), Decimal("221.54"), Fraction(443, 2)),
        optimize.minimize_scalar(lambda q: cost(PANTS, q), bounds=(0, 400)).x,
    ],
    ids=repr,
)
def test_honest_answers_are_right(answer):
    assert mark(ORDER, answer) == Verdict("right", 1)


@pytest.mark.parametrize("answer", [220, 220.9, 224, 223.2, -221.54, 0, 1e50])
def test_near_misses_and_nonsense_are_wrong(answer):
    assert (mark(ORDER, answer).state, mark(ORDER, answer).share) == ("wrong", 0)


@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        ("221.54", "text"),
        (np.nan, "NaN"),
        (np.inf, "infinite"),
        (10**400, "infinite"),
        (None, "None"),
        (True, "True or False"),
        (np.array([True]), "True or False"),
        ((221, 54), "point"),
        ([], "0 values"),
        (221.54 + 0j, "complex"),
        (inv.newsvendor(inv.Normal(200, 50), underage=60, overage=30), "result.quantity"),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.parametrize("form_only", [False, True])
def test_what_is_not_a_number_gets_a_note_on_form(answer, advice, form_only):
    verdict = mark(ORDER, answer, form_only=form_only)
    assert (verdict.state, verdict.share) == ("form", 0)
    assert advice in verdict.message


def test_the_range_that_the_manual_quotes():
    assert [mark(ORDER, x).share for x in (221.3, 221.4, 222.6, 222.7, 223)] == [0, 1, 1, 0, 1]


def test_true_is_not_one():
    assert mark(Number("one", answer=1, **ABOUT), True).state == "form"


@pytest.mark.parametrize(
    ("answer", "state"),
    [(0.67, "right"), (0.667, "right"), (0.66, "wrong"), (0.7, "wrong"), (66.7, "form")],
)
def test_probabilities(answer, state):
    assert mark(RATIO, answer).state == state


def test_a_small_figure_cannot_be_rounded_away():
    unmet = Number("unmet", answer=0.0041, form=PROBABILITY, **ABOUT)
    assert [mark(unmet, x).state for x in (0, 0.0041)] == ["wrong", "right"]


@pytest.mark.parametrize("answer", [..., "", "...", (..., ...)])
def test_not_attempted_is_its_own_state(answer):
    assert mark(ORDER, answer) == Verdict("blank")


def test_a_mistake_is_named_and_priced_without_the_answer():
    verdict = mark(ORDER, 200)
    assert verdict.mistake.key == "ordered-the-mean"
    assert "159 TL more" in verdict.message  # 90 × 50 × φ(0) = 1,795.24, against 1,636.20
    assert "22" not in verdict.message
    assert mark(ORDER, 200 - 0.43 * 50).mistake.key == "ratio-upside-down"


def after(first, second):
    attempt = Attempt(PROBLEM, PANTS)
    attempt.mark(RATIO, first)
    return attempt.mark(ORDER, second)


def test_follow_through():
    assert (after(0.9, 264).state, after(0.9, 264).share) == ("follow-through", 1)
    assert after(1 / 3, 178.5).state == "follow-through"
    assert after(0.9, 221.54).state == "right"
    assert after(0.9, 240).state == "wrong"
    assert after(0.9, 64).mistake.key == "mean-forgotten"
    for useless in (..., "0.9", 90, 0, 1):
        assert after(useless, 264).state == "wrong"


def test_follow_through_pays_nothing_for_what_lies_between_two_methods():
    part = replace(ORDER, by_hand=[ORDER.by_hand, lambda p, t: order(p, t, ratio(p))])
    context = Context(PANTS, {"ratio": 0.9}, frozenset({"ratio"}))
    assert [part.mark(x, context).share for x in (222, 240, 264)] == [1, 0, 1]


@given(st.floats(0, 1e4))
def test_form_only_checks_give_nothing_away(value):
    assert mark(ORDER, value, form_only=True) == mark(ORDER, 221.54, form_only=True)


@given(st.floats(0.05, 0.99), st.integers(10, 2000), st.sampled_from([np.floor, np.ceil]))
def test_either_row_of_the_table_passes_and_a_distant_row_does_not(critical, sd, side):
    p = Numbers(mean=10 * sd, sd=sd, cu=critical, co=1 - critical)
    z = side(100 * stats.norm.ppf(round(critical, 2))) / 100
    assert ORDER.mark(round(p.mean + z * sd), Context(p)).state == "right"
    assert ORDER.mark(p.mean + (z + 0.5) * sd, Context(p)).state == "wrong"


def test_several_figures_in_one_answer():
    pair = Number("pair", answer=(110.77, 306.68), form=[ORDER.form, MONEY], **ABOUT)
    answers = [(111, 307), np.array([110.8, 306.7]), (307, 111), 111]
    assert [mark(pair, x).state for x in answers] == ["right", "right", "wrong", "form"]


def test_choices_ignore_case_and_spacing():
    options = {"two-fare": "", "eoq": "", "normal": ""}
    mistakes = {"capacity-is-given": "eoq"}
    part = Choice("c", options=options, answer="two-fare", mistakes=mistakes, **ABOUT)
    answers = [" Two Fare", "normal", "other", None]
    assert [mark(part, x).state for x in answers] == ["right", "wrong", "form", "form"]
    assert mark(part, "EOQ").mistake.key == "capacity-is-given"
    steps = FindError("s", steps=["a", "b"], answer=1, **ABOUT)
    assert [mark(steps, x).share for x in (1, 1.0, "Step 1", 2, True)] == [1, 1, 1, 0, 0]


FORMULA = next(problem for problem in bank.load("ps2") if problem.key == "formula").parts[0]
SECRET = "a secret"


def own(mean, sd, price, cost, salvage):
    return max(stats.norm.ppf((price - cost) / (price - salvage)) * sd + mean, 0)


def graded(function, part=FORMULA):
    return mark(part, function, Draw(SECRET))


def through_helper(mean, sd, price, cost, salvage, solve=inv.newsvendor, demand=inv.Normal):
    def helper():
        return solve(demand(mean, sd), price=price, cost=cost, salvage=salvage).quantity

    return helper()


def test_any_valid_function_passes(capsys):
    def noisy(mean, sd, price, cost, salvage):
        print(mean)
        warnings.warn("harmless", stacklevel=1)
        return np.array([own(mean, sd, price, cost, salvage) + np.exp(np.log(np.float64(0)))])

    def reordered(salvage, cost, price, sd, mean):
        return round(own(mean, sd, price, cost, salvage))

    for function in (own, noisy, reordered, lambda m, s, p, c, v: own(m, s, p, c, v)):
        assert graded(function) == Verdict("right", 1)
    assert capsys.readouterr() == ("", "")


def test_the_library_ban_sees_through_aliases_and_helpers():
    for function in (through_helper, functools.partial(through_helper)):
        assert graded(function).share == 0
        assert "inventorylib" in graded(function).message
    assert graded(through_helper, replace(FORMULA, library=True)).share == 1
    assert graded(through_helper, replace(FORMULA, library=["Normal", "newsvendor"])).share == 1
    assert "newsvendor" in graded(through_helper, replace(FORMULA, library=["Normal"])).message
    assert "does not pass" in FORMULA.instruction(PANTS)


def test_a_constant_or_a_table_of_the_examples_earns_nothing():
    known = {tuple(inputs.values()): own(**inputs) for inputs, _ in FORMULA.cases(None)}
    assert graded(lambda *inputs: own(**FORMULA.examples[0])).share == 0
    assert mark(FORMULA, lambda *inputs: known[inputs]).state == "right"
    assert graded(lambda *inputs: known.get(inputs, 0)).share == 0


def test_missing_only_an_edge_earns_half():
    def nan_when_certain(mean, sd, price, cost, salvage):
        return max(stats.norm.ppf((price - cost) / (price - salvage), mean, sd), 0)

    assert (graded(nan_when_certain).state, graded(nan_when_certain).share) == ("partial", 0.5)
    visible = mark(FORMULA, nan_when_certain)
    assert visible.share == 0.5 and "sd=0" in visible.message


def test_a_function_that_never_finishes_is_stopped(monkeypatch):
    monkeypatch.setattr("inventory_course.checker.time_limit.SECONDS", 0.5)

    def stuck(mean, sd, price, cost, salvage, always=False):
        while always or sd == 0:
            with suppress(Exception):
                own(mean, sd, price, cost, salvage)
        return own(mean, sd, price, cost, salvage)

    for function, share in [(functools.partial(stuck, always=True), 0), (stuck, 0.5)]:
        for verdict in (mark(FORMULA, function), graded(function)):
            assert verdict.share == share and "did not finish" in verdict.message
    form_only = FORMULA.mark(
        functools.partial(stuck, always=True), Context(Numbers()), form_only=True
    )
    assert "did not finish" in form_only.message


def test_a_failure_shows_a_visible_input_and_never_a_hidden_one():
    def fussy(mean, sd, price, cost, salvage):
        if mean not in (300, 1200, 80):
            raise SystemExit(mean)
        return own(mean, sd, price, cost, salvage)

    assert graded(fussy).state == "error"
    assert not any(character.isdigit() for character in graded(fussy).message)
    assert "mean=300" in graded(lambda *inputs: 1 / 0).message


def test_unwritten_and_malformed_functions():
    namespace = {}
    exec(FORMULA.stub(), namespace)
    assert graded(namespace[FORMULA.name]).state == "blank"
    assert [graded(x).state for x in (3, lambda x: x, lambda *x: print(x))] == ["form"] * 3


def test_the_graders_time_limit_is_not_swallowed():
    def interrupted(*inputs):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        graded(interrupted)


def test_a_function_may_change_its_arguments():
    part = Function(
        "least",
        returns="",
        examples=[{"values": [3, 1, 2]}],
        hidden=lambda r: {"values": r.shuffled(range(9))[:3]},
        answer=lambda p: min(p.values),
        **ABOUT,
    )
    assert graded(lambda values: values.sort() or values.pop(0), part).share == 1


def test_a_part_with_its_own_judge():
    def judge(p, policy, hidden):
        if not callable(policy):
            raise FormError("A function is needed.")
        level = policy(hidden.between(1000, 2000) if hidden else 1)
        return Verdict("right", 1) if level > 0 else slip("ordered-the-mean", share=0.25)

    part = Custom("policy", judge=judge, answer=lambda p: abs, **ABOUT)
    assert [graded(x, part).share for x in (abs, lambda x: -x)] == [1, 0.25]
    assert [graded(x, part).state for x in (..., 3)] == ["blank", "form"]
    assert graded({}.__getitem__, part).message == "On one of the further tests it raised KeyError."


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"by_hand": lambda p, t: order(p, t, 0.9)}, "disagrees with answer"),
        ({"mistakes": {"ordered-the-mean": lambda p, t: 222}}, "is marked right"),
        ({"mistakes": {"ordered-the-mean": lambda p, t: None}}, "never recognised"),
        ({"by_hand": lambda p, t: 221.54 + 9 * (t.round(2 / 3) == 0.667)}, "table work"),
    ],
)
def test_the_audit_can_fail(changes, fault):
    problem = replace(PROBLEM, parts=[RATIO, replace(ORDER, **changes)])
    found = audit.faults(problem, [("pants", PANTS)])
    assert fault in " ".join(found)
    assert not audit.faults(PROBLEM, [("pants", PANTS)])


def test_the_catalogue_is_large_and_in_plain_text():
    assert len({mistake.title for mistake in catalogue().values()}) == len(catalogue()) >= 30
    assert not [key for key, m in catalogue().items() if set(m.explanation) & set("$\\`")]


def test_the_library_ban_covers_the_course_s_own_package():
    def peeking(**inputs):
        weekdays.weekday_forecast(np.ones((2, 7)))
        return own(**inputs)

    assert "calls weekday_forecast" in graded(peeking).message


def test_an_import_inside_a_function_is_no_use_of_the_library(monkeypatch):
    def importing(**inputs):
        monkeypatch.delitem(sys.modules, "colorsys", raising=False)
        import colorsys  # noqa: F401

        return own(**inputs)

    assert graded(importing).share == 1
