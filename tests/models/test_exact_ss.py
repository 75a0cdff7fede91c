"""The exact (s, S) model against the steady state of its Markov chain, and brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from inventorylib import Discrete, Empirical, Normal, Poisson, evaluate_exact_ss, exact_ss


def prices(k, h, b):
    return {"order_cost": k, "holding_cost": h, "backorder_cost": b}


def chain_cost(table, s, top, k, h, b, lead_time=0):
    """Solve for the steady state of the position just after each review."""
    values, chances = np.array(list(table)), np.array(list(table.values()))
    moves = np.zeros((top - s, top - s))
    for below_top in range(top - s):
        np.add.at(
            moves[below_top], np.where(below_top + values < top - s, below_top + values, 0), chances
        )
    equations = moves.T - np.eye(top - s)
    equations[0] = 1
    steady = np.linalg.solve(equations, np.eye(top - s)[0])
    one = total = np.bincount(values, chances)
    for _ in range(lead_time):
        total = np.convolve(total, one)
    positions = top - np.arange(top - s)[:, None]
    net = positions - np.arange(len(total))
    return steady @ (
        np.where(net > 0, h * net, -b * net) @ total + k * (positions - values <= s) @ chances
    )


def cheapest(table, lows, highs, *costs):
    return min(chain_cost(table, s, top, *costs) for s in lows for top in highs if s < top)


def demand_of(table):
    return Discrete(list(table), list(table.values()))


tables = (
    st.dictionaries(st.integers(0, 6), st.integers(1, 9), min_size=1)
    .filter(any)
    .map(lambda weights: {value: w / sum(weights.values()) for value, w in weights.items()})
)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(tables, st.integers(0, 20), st.integers(1, 4), st.integers(1, 30), st.integers(0, 2))
def test_no_policy_is_cheaper(table, k, h, b, lead_time):
    best = exact_ss(demand_of(table), **prices(k, h, b), lead_time=lead_time)
    own = chain_cost(table, best.reorder_point, best.order_up_to, k, h, b, lead_time)
    lowest = cheapest(table, range(-14, 19), range(0, 30), k, h, b, lead_time)
    assert (best.cost, own) == pytest.approx((lowest, lowest), abs=1e-9)


@settings(derandomize=True, deadline=None)
@given(tables, st.integers(-8, 12), st.integers(1, 25), st.integers(0, 3))
def test_any_policy_costs_what_its_chain_does(table, s, gap, lead_time):
    policy = evaluate_exact_ss(
        demand_of(table),
        reorder_point=s,
        order_up_to=s + gap,
        **prices(7, 2, 5),
        lead_time=lead_time,
    )
    assert policy.cost == pytest.approx(chain_cost(table, s, s + gap, 7, 2, 5, lead_time))


def test_poisson_demand_against_its_chain():
    table = {d: stats.poisson.pmf(d, 10) for d in range(60)}
    best = exact_ss(stats.poisson(10), **prices(64, 1, 9))
    assert best.cost == pytest.approx(cheapest(table, range(0, 14), range(12, 55), 64, 1, 9))


def test_a_short_table_with_a_large_order_cost():
    table = {0: 0.2, 1: 0.5, 2: 0.3}
    best = exact_ss(demand_of(table), **prices(5000, 1, 9))
    assert best.cost == pytest.approx(cheapest(table, range(-16, -5), range(92, 108), 5000, 1, 9))


def test_a_huge_order_cost_approaches_the_eoq_with_backorders():
    best = exact_ss(Discrete([0, 1, 2], [0.2, 0.5, 0.3]), **prices(1e8, 1, 9))
    assert best.cost == pytest.approx(np.sqrt(2 * 1e8 * 1.1 * 0.9), rel=1e-6)


def test_a_poisson_mean_of_10000_is_a_newsvendor_who_pays_for_each_order():
    best = exact_ss(Poisson(10_000), **prices(64, 1, 9))
    level, demand = stats.poisson.ppf(0.9, 10_000), np.arange(9_000, 11_000)
    mismatch = np.maximum(level - demand, 9 * (demand - level)) @ stats.poisson.pmf(demand, 10_000)
    assert best.order_up_to == level
    assert best.cost == pytest.approx(64 + mismatch)


def test_a_poisson_mean_of_10000_with_dear_orders_covers_several_periods():
    best = exact_ss(Poisson(10_000), **prices(80_000, 1, 9))
    # Every fourth period, with the level that is best for four periods' closing stocks.
    levels, demand = np.arange(39_900, 40_200), np.arange(9_000, 42_000)
    chances = sum(stats.poisson.pmf(demand, 10_000 * n) for n in range(1, 5))
    costs = [np.maximum(y - demand, 9 * (demand - y)) @ chances for y in levels]
    assert best.order_up_to == levels[np.argmin(costs)]
    assert best.cost == pytest.approx((80_000 + min(costs)) / 4)


@pytest.mark.parametrize("demand", [Discrete([10], [1]), Empirical([10, 10]), Normal(10, 0)])
def test_constant_demand_orders_whole_periods_of_it(demand):
    best = exact_ss(demand, **prices(80, 1, 100))
    assert (best.order_up_to, best.fill_rate) == (40, 1)
    assert best.cost == pytest.approx((80 + 30 + 20 + 10) / 4)


def test_demand_in_fives_is_the_same_problem_in_larger_units():
    table = {0: 0.3, 5: 0.4, 15: 0.3}
    fives = exact_ss(demand_of(table), **prices(40, 1, 9))
    ones = exact_ss(Discrete([0, 1, 3], [0.3, 0.4, 0.3]), **prices(40, 5, 45))
    assert (fives.order_up_to, fives.reorder_point // 5) == (
        5 * ones.order_up_to,
        ones.reorder_point,
    )
    assert fives.cost == pytest.approx(cheapest(table, range(-5, 15), range(10, 45), 40, 1, 9))


@pytest.mark.parametrize("demand", [Poisson(0), Discrete([0], [1])])
def test_no_demand_needs_no_stock(demand):
    best = exact_ss(demand, **prices(40, 1, 9))
    assert (best.reorder_point, best.order_up_to, best.cost) == (-1, 0, 0)


@pytest.mark.parametrize(
    ("demand", "change", "message"),
    [
        (Normal(10, 3), {}, "whole units"),
        (Discrete([0.5, 1], [0.5, 0.5]), {}, "whole units"),
        ([1, 2, 3], {}, "Empirical"),
        (Poisson(3), {"lead_time": 0.5}, "lead_time is 0.5"),
        (Poisson(3), {"order_cost": -1}, "order_cost"),
        (Poisson(3), {"reorder_point": 9}, "below order_up_to"),
    ],
)
def test_bad_input_is_named(demand, change, message):
    with pytest.raises(ValueError, match=message):
        evaluate_exact_ss(
            demand, **prices(5, 1, 4) | {"reorder_point": 2, "order_up_to": 9} | change
        )
