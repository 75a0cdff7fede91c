"""In ps1, ps3 and ps6, what a story or a model answer takes for granted holds in every variant."""

import numpy as np
import pytest
from scipy.stats import chisquare

from inventory_course.assignments import bank
from inventory_course.checker.parts import filled
from inventory_course.checker.problem import Attempt


def find(name, key):
    return next(problem for problem in bank.load(name) if problem.key == key)


def variants(name, key, count=60):
    """Each variant's numbers, and its right answers by the names of their parts."""
    problem = find(name, key)
    for number in range(count):
        p = problem.numbers(name, f"premise{number}")
        parts = [part for part in problem.parts if hasattr(part, "answer")]
        yield p, {part.name: filled(part.answer, p) for part in parts}


def test_two_earlier_orders_are_on_their_way_from_canada():
    for p, answers in variants("ps1", "soundboards"):
        used_in_the_wait = p.far_days * p.stock[0] / p.days[-1]
        assert answers["board_shelf"] == used_in_the_wait - 2 * p.stock[0] > 0


def test_the_fit_is_judged_as_scipy_judges_it_and_goes_both_ways():
    verdicts = set()
    for p, answers in variants("ps1", "blood_tests"):
        test = chisquare(p.seen, p.expected, ddof=2)
        assert answers["fit_statistic"] == pytest.approx(test.statistic)
        assert f"{test.pvalue:.3f}" in find("ps1", "blood_tests").parts[1].ask(p)
        assert (answers["fit_verdict"] == "against") == (test.pvalue < 0.05)
        verdicts.add(answers["fit_verdict"])
    assert verdicts == {"against", "usable"}


def test_rail_wins_until_motors_are_cheaper():
    for p, answers in variants("ps1", "motors"):
        assert answers["rail_saving"] > 0
        assert answers["break_even_price"] < p.unit_cost


def test_the_better_supplier_depends_on_who_owns_the_pipeline():
    for _, answers in variants("ps3", "suppliers"):
        assert answers["steady_safety"] < answers["quick_safety"]
        assert answers["stetig_extra"] > 0


def test_the_allowed_lateness_gives_the_target_in_a_simulation():
    rng = np.random.default_rng(1)
    for p, answers in variants("ps3", "contract", count=5):
        days = np.maximum(rng.normal(p.lead_time, answers["allowed_lateness"], 200_000), 0)
        wanted = rng.normal(p.mean * days, p.sd * np.sqrt(days))
        assert np.mean(wanted <= p.reorder_point) == pytest.approx(p.target, abs=0.006)


def test_the_shared_truck_pays_only_if_it_is_punctual():
    for _, answers in variants("ps6", "truck"):
        assert answers["punctual_cost"] < answers["present_cost"] < answers["offered_cost"]


@pytest.mark.parametrize("name", ["ps1", "ps3", "ps6"])
def test_the_error_may_be_at_any_step(name):
    assert {answers["memo_step"] for _, answers in variants(name, "memo")} == {1, 2, 3, 4, 5}


@pytest.mark.parametrize(
    ("name", "key", "later_name", "onward"),
    [
        ("ps1", "malt", "malt_cycle", lambda p, wrong: wrong / p.weekly_demand),
        ("ps3", "helmets", "helmet_point", lambda p, wrong: p.wait_mean + wrong),
        ("ps6", "vaccines", "vaccine_next", lambda p, wrong: p.order_up_to - wrong + p.backorders),
    ],
)
def test_a_wrong_first_answer_is_paid_for_once(name, key, later_name, onward):
    problem = find(name, key)
    for p, answers in variants(name, key, count=5):
        attempt, first = Attempt(problem, p), problem.parts[0]
        wrong = round(1.5 * answers[first.name])
        assert attempt.mark(first, wrong).share == 0
        (later,) = [part for part in problem.parts if part.name == later_name]
        assert attempt.mark(later, onward(p, wrong)).state == "follow-through"
