"""Seeds, results and messages, as a caller meets them."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import inventorylib as inv
from inventorylib import Empirical, Gamma, Normal, Poisson

ITEM = {"quantity": 75, "reorder_point": 45, "lead_time": 2, "periods": 60}


@pytest.mark.parametrize(
    "demand", [Normal(18, 5), Poisson(18), Gamma(18, 9), Empirical([9, 30]), stats.lognorm(1, 9)]
)
def test_one_seed_gives_every_policy_the_same_demand(demand):
    runs = [
        inv.simulate_qr(demand, **ITEM, seed=3),
        inv.simulate_qr(demand, **ITEM | {"lead_time": Gamma(1, 1), "periods": 3000}, seed=3),
        inv.simulate_ss(demand, reorder_point=9, order_up_to=40, lead_time=0, lumpy=True, seed=3),
        inv.simulate_periodic(demand, review_period=2.5, order_up_to=99, lead_time=1, seed=3),
    ]
    assert len({tuple(run.trace.demand[:60]) for run in runs}) == 1
    assert runs[0] == inv.simulate_qr(demand, **ITEM, seed=3)
    assert runs[0] != inv.simulate_qr(demand, **ITEM, seed=4)


@pytest.mark.parametrize("demand", [Normal(18, 5), Poisson(18), Gamma(18, 9)])
def test_demand_within_periods_is_the_same_too(demand):
    def sold(lead_time, **more):
        trace = inv.simulate_qr(
            demand, quantity=1, reorder_point=-9999, lead_time=lead_time, start=0, **more
        ).trace
        return -np.interp(np.arange(1, 80) / 4, trace.time, trace.net_stock - trace.net_stock[0])

    assert sold(1, periods=20, warm_up=0) == pytest.approx(sold(0.1, periods=50, warm_up=7))
    assert sold(1, periods=20, warm_up=0)[3] == pytest.approx(
        inv.simulate_qr(demand, **ITEM).trace.demand[0]
    )


def test_a_review_falls_at_time_0_whatever_the_warm_up():
    for review_period in (4, 1.3):
        run = inv.simulate_periodic(
            5, review_period=review_period, order_up_to=50, lead_time=1, periods=20, warm_up=7
        )
        assert run.trace.order_times[:2] == pytest.approx([0, review_period])


def test_a_run_too_short_to_judge_says_so_in_its_intervals():
    run = inv.simulate_qr(Normal(18, 5), **ITEM | {"periods": 1}, warm_up=0, holding_cost=1)
    assert (run.cycle_service.low, run.cycle_service.high, run.cost.high) == (0, 1, np.inf)


def test_no_stockout_seen_does_not_prove_that_none_can_happen():
    run = inv.simulate_newsvendor([1] * 100, quantity=2, underage=1, overage=1)
    assert (run.cycle_service.low, run.cycle_service.high) == pytest.approx((0.025**0.01, 1))


def test_a_result_shows_as_a_table():
    run = inv.simulate_qr([0, 0, 0], quantity=5, reorder_point=2, lead_time=1, holding_cost=3)
    assert re.search(r">cost</td><td[^>]*>21<", run._repr_html_())
    assert (float(run.cost), f"{run.cost:.1f}") == (21, "21.0 (21.0 to 21.0)")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demand": [3, np.nan]}, "item 1 .*finite"),
        ({"demand": [3, -1]}, "cannot be negative"),
        ({"demand": [[1], [2, 3]]}, "list of numbers"),
        ({"quantity": 1e7, "lumpy": True}, "would take minutes"),
        ({"demand": []}, "empty"),
        ({"demand": "18"}, "without quotes"),
        ({"demand": [[1, 2], [3, 4]]}, "inv.replay"),
        ({"demand": Normal([1, 2], 1)}, "many items"),
        ({"demand": 0}, "mean of 0"),
        ({"demand": [1, 2, 3]}, "has 3 periods"),
        ({"quantity": 0}, "quantity"),
        ({"quantity": 1e-9}, "too fine"),
        ({"lead_time": -1}, "lead_time"),
        ({"lead_time": [1, 2]}, "Empirical"),
        ({"lead_time": 0.5, "lumpy": True}, "whole periods"),
        ({"supply_yield": 90}, "0.9 for 90%"),
        ({"lost_sales": "no"}, "True or False"),
        ({"lost_sales": True, "reorder_point": -1}, "never falls below 0"),
        ({"periods": 2.5}, "whole number"),
        ({"holding_cost": -1}, "holding_cost"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        inv.simulate_qr(**{"demand": Normal(18, 5), **ITEM} | change)


def test_swapped_levels_and_misspelt_options_are_named():
    with pytest.raises(ValueError, match="swapped"):
        inv.simulate_ss(5, reorder_point=9, order_up_to=3, lead_time=1)
    with pytest.raises(TypeError, match="Did you mean lost_sales"):
        inv.simulate_qr(5, **ITEM, lostsales=True)


def test_the_examples_in_the_manual_run():
    page = Path(__file__).parents[2] / "docs" / "simulation.md"
    names = {}
    for example in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.S):
        exec(example, names)
    assert 0.90 in names["run"].cycle_service
