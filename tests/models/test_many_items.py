"""ABC classes and the exchange curves."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import inventorylib as inv

ITEMS = {"unit_cost": np.array([2, 30, 7]), "annual_demand": np.array([900, 100, 400])}
SD, QUANTITY = np.array([40, 6, 30]), np.array([300, 20, 100])
CYCLES = ITEMS["annual_demand"] / QUANTITY


def classes(values, **options):
    return "".join(inv.abc_analysis(unit_cost=[1], annual_demand=values, **options).classes)


@pytest.mark.parametrize("by", ["items", "value"])
def test_an_item_that_holds_85_percent_is_an_a(by):
    assert classes([5, 85, 10], by=by) == "CAB"
    assert classes([7], by=by) == "A"


def test_a_cut_that_falls_exactly_between_items():
    assert classes([0.7, 0.1, 0.1, 0.05, 0.05], by="value") == "AABBC"
    assert classes(range(10, 0, -1), cutoffs=(0.1, 0.3)) == "ABBCCCCCCC"
    assert classes([4, 0, 0, 0, 0, 0]) == "ACCCCC"


@given(st.lists(st.integers(1, 1000), min_size=1, max_size=40), st.sampled_from(["items", "value"]))
def test_a_dearer_item_never_has_a_lower_class(values, by):
    ranked = sorted(zip(values, classes(values, by=by), strict=True), key=lambda x: (-x[0], x[1]))
    letters = [letter for _, letter in ranked]
    assert letters == sorted(letters) and letters[0] == "A"


def least(objective, budget_gap, start):
    spend = {"type": "eq", "fun": budget_gap}
    return optimize.minimize(objective, start, constraints=spend, tol=1e-10).fun


def test_no_policy_orders_less_often_for_the_same_stock():
    point = inv.cycle_stock_curve(cost_ratio=120, **ITEMS)
    fewest = least(
        lambda q: (ITEMS["annual_demand"] / q).sum(),
        lambda q: ITEMS["unit_cost"] @ q / 2 - point.stock_value,
        [200, 50, 100],
    )
    assert point.orders == pytest.approx(fewest, rel=1e-5)


def backordered(z):
    loss = stats.norm.pdf(z) - z * stats.norm.sf(z)
    return (ITEMS["unit_cost"] * SD * loss * CYCLES).sum()


@pytest.mark.parametrize(
    ("rule", "measure", "formula"),
    [
        ({"shortage_ratio": 3}, "backordered_value", backordered),
        ({"stockout_ratio": 900}, "stockouts", lambda z: stats.norm.sf(z) @ CYCLES),
    ],
)
def test_each_cost_rule_spends_its_budget_best(rule, measure, formula):
    point = inv.safety_stock_curve(sd=SD, quantity=QUANTITY, **ITEMS, **rule)
    best = least(formula, lambda z: ITEMS["unit_cost"] * SD @ z - point.stock_value, [1.5] * 3)
    assert getattr(point, measure) == pytest.approx(best, rel=1e-5)


def test_common_service_rules():
    curve = inv.safety_stock_curve(sd=SD, quantity=QUANTITY, cycle_service=[0.2, 0.9], **ITEMS)
    z = stats.norm.ppf(0.9)
    assert curve.stock_value == pytest.approx([0, z * 470])
    assert curve.backordered_value == pytest.approx([backordered(0), backordered(z)])
    exact = inv.safety_stock_curve(sd=SD, quantity=QUANTITY, fill_rate=0.99, exact=True, **ITEMS)
    assert (exact.fill_rate, exact.backordered_value) == pytest.approx((0.99, 76))
