"""The exact Poisson (Q, R) model against brute force, built from SciPy's probabilities alone."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from inventorylib import evaluate_exact_qr, exact_qr

NAMES = ("demand_rate", "lead_time", "order_cost", "holding_cost", "backorder_cost")
ITEM = dict(zip(NAMES, (1.5, 2, 100, 20, 150), strict=True))


def brute_force(rate, lead_time, k, h, b, levels):
    """The cost of every run of positions among the levels, as {(Q, R): cost}'s lowest entry."""
    mean = rate * lead_time
    demand = np.arange(max(0, int(mean - 12 * mean**0.5)), int(mean + 12 * mean**0.5 + 40))
    net = levels[:, None] - demand
    g = np.where(net > 0, h * net, -b * net) @ stats.poisson.pmf(demand, mean)
    sums = np.append(0, g.cumsum())
    return min(
        (
            (k * rate + (sums[q:] - sums[:-q]).min()) / q,
            q,
            levels[(sums[q:] - sums[:-q]).argmin()] - 1,
        )
        for q in range(1, len(levels))
    )


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    st.floats(0.05, 20), st.floats(0, 3), st.floats(0, 100), st.floats(0.5, 10), st.floats(0.5, 200)
)
def test_no_policy_is_cheaper(rate, lead_time, k, h, b):
    best = exact_qr(**dict(zip(NAMES, (rate, lead_time, k, h, b), strict=True)))
    cost, _, _ = brute_force(rate, lead_time, k, h, b, np.arange(-120, 220))
    assert best.cost == pytest.approx(cost, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    ("item", "levels"),
    [
        ((1.5, 2, 100, 20, 150), (-20, 40)),
        ((10_000, 1, 50, 1, 20), (9_500, 11_500)),
        ((3, 0.5, 1e5, 1, 9), (-200, 1_000)),
        ((4, 1, 10, 1, 1e6), (-5, 60)),
        ((4, 1, 10, 50, 0.1), (-60, 20)),
    ],
    ids=["ordinary", "mean 10,000", "dear orders", "dear backorders", "cheap backorders"],
)
def test_the_same_policy_as_brute_force(item, levels):
    best = exact_qr(**dict(zip(NAMES, item, strict=True)))
    cost, quantity, reorder_point = brute_force(*item, np.arange(*levels))
    assert (best.quantity, best.reorder_point) == (quantity, reorder_point)
    assert best.cost == pytest.approx(cost, rel=1e-8)


def test_with_no_lead_time_it_is_the_eoq_in_whole_units():
    best = exact_qr(demand_rate=200, lead_time=0, order_cost=50, holding_cost=2, backorder_cost=1e6)
    assert (best.quantity, best.reorder_point) == (100, -1)
    assert best.cost == pytest.approx(50 * 200 / 100 + 2 * 99 / 2)


def test_free_orders_give_a_base_stock_at_the_critical_ratio():
    best = exact_qr(**ITEM | {"order_cost": 0})
    assert (best.quantity, best.reorder_point + 1) == (1, stats.poisson.ppf(150 / 170, 3))


def test_a_given_policy_worked_by_hand():
    policy = evaluate_exact_qr(quantity=1, reorder_point=0, **ITEM)
    empty = np.exp(-3)  # The one unit is on the shelf only if nobody came for a lead time.
    assert policy.cost_of_holding == pytest.approx(20 * empty)
    assert policy.cost_of_shortage == pytest.approx(150 * (3 - 1 + empty))
    assert policy.cost_of_ordering == 150
    assert (policy.fill_rate, policy.cycle_service) == pytest.approx((empty, empty))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demand_rate": -1}, "demand_rate"),
        ({"lead_time": float("nan")}, "lead_time must be a finite"),
        ({"backorder_cost": 0}, "backorder_cost"),
        ({"holding_cost": [1, 2]}, "one number"),
        ({"quantity": 2.5}, "whole number"),
        ({"quantity": 0}, "quantity"),
        ({"quantity": 10**10}, "cases or pallets"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        evaluate_exact_qr(**ITEM | {"quantity": 5, "reorder_point": 3} | change)
