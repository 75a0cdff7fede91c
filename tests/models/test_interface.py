"""What a caller meets: messages for bad input, results that display, and a light import."""

import dataclasses
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import inventorylib as inv

DEMAND = inv.Normal(100, 25)
HARVEY = {"demand_rate": 200, "order_cost": 50, "holding_cost": 2}
WEEKLY = {"mean": 10, "sd": 2, "review_period": 2, "lead_time": 1}


def qr(**changes):
    return inv.qr_policy(DEMAND, **HARVEY | changes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qr(cycle_service=95), "cycle_service is 95.*write 0.95"),
        (lambda: qr(fill_rate=1), "fill_rate is 1.*below 1"),
        (lambda: inv.periodic_policy(fill_rate=99.5, **WEEKLY), "fill_rate.*write 0.995"),
        (lambda: inv.newsvendor(DEMAND, price=9, cost=5, salvage=6), "salvage.*below the cost"),
        (lambda: inv.newsvendor(DEMAND, price=4, cost=5), "price must be above the cost"),
        (lambda: inv.newsvendor(DEMAND, underage=4, overage=-1), "overage.* is -1"),
        (lambda: inv.newsvendor(DEMAND, underage=4, cost=5), "underage and overage, or else"),
        (lambda: inv.newsvendor([3, 4], underage=4, overage=1), "demand must be.*Empirical"),
        (lambda: inv.newsvendor(np.ones(3), underage=4, overage=1), "demand must be"),
        (lambda: inv.Normal(10, -1), "sd is -1.*negative"),
        (lambda: inv.Normal(float("nan"), 1), "mean must be a finite number"),
        (lambda: inv.Normal("10", 1), "mean must be a number.*without quotes"),
        (lambda: inv.Normal(True, 1), "mean must be a number"),
        (lambda: inv.Normal([1, 2], [1, 2, 3]), "mean has 2, sd has 3"),
        (lambda: inv.Poisson([1, 2]), "mean must be one number"),
        (lambda: inv.Discrete([1, 2], [0.5, 0.4]), "probabilities sum to 0.9"),
        (lambda: inv.Discrete([1, 2], [1]), "one probability for each"),
        (lambda: inv.Empirical([]), "observations is empty"),
        (lambda: inv.Empirical([3, None]), "item 1.*observations must be a finite"),
        (lambda: inv.normal_loss_inverse(0), "value is 0"),
        (lambda: inv.eoq(**HARVEY | {"holding_cost": 0}), "holding_cost is 0"),
        (lambda: qr(), "exactly one of.*none"),
        (lambda: qr(shortage_cost=3, fill_rate=0.9), "You gave shortage_cost and fill_rate"),
        (lambda: qr(cycle_service=0.9, lowest_z=0), "lowest_z goes with a cost"),
        (lambda: inv.reorder_point(DEMAND, fill_rate=0.9), "Give quantity"),
        (lambda: qr(cycle_service=[0.9, 95, 99]), r"item 1 \(counting from 0\) and 1 more"),
        (lambda: inv.abc_analysis(unit_cost=[1], annual_demand=[1], cutoffs=(20, 50)), "cutoffs"),
        (
            lambda: inv.booking_limit(DEMAND, capacity=9, full_fare=90, discount_fare=150),
            "discount_fare.*swapped",
        ),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ({"shortage_cost": 1}, "at the start. shortage_cost of 1 is too low"),
        ({"shortage_cost": 1.4}, "part-way. shortage_cost of 1.4 is too low"),
        ({"shortage_cost": 2, "quantity": 200}, "too low.*Q = 200"),
        ({"stockout_cost": 20}, "at the start. stockout_cost"),
        ({"stockout_cost": 70}, "part-way. stockout_cost"),
        ({"shortage_cost": [25, 30, 1.4, 40]}, "item 2 .*shortage_cost of 1.4"),
        ({"fill_rate": 0.5}, "fill_rate is 0.5.*only above 0.5"),
        ({"fill_rate": [0.9, 0.3]}, "item 1 .*fill_rate is 0.3"),
    ],
)
def test_no_solution_names_its_cause(target, message):
    with pytest.raises(inv.NoSolutionError, match=message):
        qr(**target)


def test_a_pandas_column_names_the_item_by_its_label():
    prices = pd.Series([25, 0.1], index=["mustard", "capers"])
    with pytest.raises(ValueError, match="label is 'capers'"):
        qr(shortage_cost=prices)
    with pytest.raises(ValueError, match="same items in the same order"):
        qr(shortage_cost=prices, order_cost=prices[::-1])


def test_results_are_frozen_plain_numbers_in_a_table():
    policy = qr(shortage_cost=25)
    with pytest.raises(dataclasses.FrozenInstanceError):
        policy.quantity = 1
    assert "np." not in repr(policy) + repr(policy.steps) + repr(DEMAND)
    assert "110.77" in policy._repr_html_() and "109.63" in policy.steps._repr_html_()
    many = qr(cycle_service=np.linspace(0.5, 0.99, 30))
    assert many.quantity.shape == (30,)
    assert "The first 12 of 30 rows" in many._repr_html_()


def test_import_is_light():
    code = "import sys, inventorylib; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, check=True, text=True
    )
    heavy = {"matplotlib", "pandas", "IPython", "ipywidgets", "nbformat", "scipy.stats"}
    assert "inventorylib" in loaded.stdout.split()
    assert not heavy & set(loaded.stdout.split())
