"""Roundings and slips that are natural in ps7, worked here without the bank's own methods."""

import numpy as np
import pytest
from scipy import stats

from inventory_course.assignments import bank
from inventory_course.checker.parts import Context

PROBLEMS = {problem.key: problem for problem in bank.load("ps7")}


def kiosk_in_whole_bottles(p):
    z = (p.reorder_point - p.mean) / p.sd
    lost = round(p.sd * (stats.norm.pdf(z) - z * stats.norm.sf(z)))
    return round(p.quantity / (p.quantity + lost), 3)


def nursery_with_whole_roots(p):
    values = np.multiply(p.unit_costs, p.demands)
    return round(np.sqrt(values).round().sum() ** 2 * p.orders_each / values.sum(), 1)


def batteries_to_two_decimals(p):
    weeks = np.round(p.m, 2)[: p.order_up_to - p.reorder_point]
    return round((p.order_cost + weeks @ p.g[: len(weeks)]) / weeks.sum(), 1)


def verdicts(key, place, method):
    problem = PROBLEMS[key]
    drawn = [problem.numbers("ps7", student) for student in range(30)]
    return [problem.parts[place].mark(method(p), Context(p)) for p in drawn]


@pytest.mark.parametrize(
    ("key", "place", "method"),
    [
        ("kiosk", 0, kiosk_in_whole_bottles),
        ("nursery", 1, nursery_with_whole_roots),
        ("batteries", 0, batteries_to_two_decimals),
    ],
)
def test_rounding_along_the_way_is_accepted(key, place, method):
    assert {verdict.share for verdict in verdicts(key, place, method)} == {1}


@pytest.mark.parametrize(
    ("factor", "mistake"),
    [(1.96, "z-for-t"), (2, "z-for-t"), (2.132, "one-sided-t"), (2.571, "degrees-of-freedom")],
)
def test_each_wrong_factor_in_a_margin_is_told_apart(factor, mistake):
    found = verdicts("runs", 0, lambda p: factor * stats.sem(p.percents))
    assert {verdict.mistake.key for verdict in found} == {mistake}


def test_the_normal_rule_rounded_up_never_passes_for_the_pumps():
    def normal(p):
        return np.ceil(stats.norm.ppf(p.target, p.pump_mean, np.sqrt(p.pump_mean)))

    found = verdicts("chandlery", 1, normal)
    assert {verdict.mistake.key for verdict in found} == {"normal-for-slow-demand"}
