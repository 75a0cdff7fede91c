"""Honest loops and searches in problem sets 2, 4 and 5 get a fair mark, on every secret."""

from functools import partial
from math import sqrt
from statistics import NormalDist

import pytest

from inventory_course.assignments import bank
from inventory_course.checker import Draw, cards
from inventory_course.checker.problem import Attempt

UNIT = NormalDist()


def marks(name, key, function):
    """The visible verdict, and the set of shares that grading gives on twenty secrets."""
    (problem,) = (problem for problem in bank.load(name) if problem.key == key)
    mark = partial(Attempt(problem, problem.numbers(name, "t0")).mark, problem.parts[0], function)
    return mark(), {mark(hidden=Draw(str(seed), key)).share for seed in range(20)}


def iteration(rounds, until=0):
    def best_policy(mean, sd, demand_rate, order_cost, holding_cost, shortage_cost):
        quantity = sqrt(2 * demand_rate * order_cost / holding_cost)
        for _ in range(rounds):
            z = UNIT.inv_cdf(1 - quantity * holding_cost / (shortage_cost * demand_rate))
            bill = shortage_cost * sd * (UNIT.pdf(z) - z * (1 - UNIT.cdf(z)))
            last, quantity = quantity, sqrt(2 * demand_rate * (order_cost + bill) / holding_cost)
            if quantity - last < until:
                break
        return quantity, mean + z * sd

    return best_policy


@pytest.mark.parametrize("rounds", range(1, 11))
def test_a_fixed_number_of_rounds_has_one_mark_which_the_visible_check_shows(rounds):
    visible, shares = marks("ps4", "solver", iteration(rounds))
    assert len(shares) == 1
    assert shares == {visible.share}


def test_five_rounds_miss_only_the_special_case():
    assert marks("ps4", "solver", iteration(5))[1] == {0.5}


@pytest.mark.parametrize("until", [1, 0.1, 0.001])
def test_stopping_within_a_unit_is_right(until):
    assert marks("ps4", "solver", iteration(1000, until))[1] == {1}


def test_adding_up_shares_does_not_lose_a_tie_to_floating_point():
    def order(history, underage, overage):
        share = 0
        for demand in sorted(history):
            share += 1 / len(history)
            if share >= underage / (underage + overage):
                return demand
        return max(history)

    assert marks("ps2", "rule", order)[1] == {1}


def test_the_lessons_line_on_a_plain_list_gets_its_mend():
    visible, _ = marks("ps2", "rule", lambda history, underage, overage: history <= 3)
    assert "np.array" in visible.message


def test_a_figure_that_ends_a_wrapped_sentence_starts_no_list():
    assert cards.unindented("in cases of\n  72. A bearing") == "in cases of 72. A bearing"
    assert cards.unindented("Steps:\n1. One\n  more\n2. Two") == "Steps:\n1. One more\n2. Two"


def test_trial_and_error_in_the_loss_table_finds_an_accepted_reorder_point():
    (problem,) = (problem for problem in bank.load("ps5") if problem.key == "phones")

    def short(p, level):
        z = round((level - p.mean) / p.sd, 2)
        return p.sd * round(UNIT.pdf(z) - z * (1 - UNIT.cdf(z)), 4)

    for number in range(100):
        p = problem.numbers("ps5", f"c{number}")
        level = p.mean
        while short(p, level) - short(p, level + p.quantity) > (1 - p.target) * p.quantity:
            level += 1
        assert Attempt(problem, p).mark(problem.parts[1], level).state == "right"
