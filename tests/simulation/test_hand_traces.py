"""Short histories whose every order, delivery and cost was worked out on paper."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inventorylib as inv

PRICES = {
    "order_cost": 10,
    "holding_cost": 1,
    "shortage_cost": 3,
    "stockout_cost": 5,
    "backorder_cost": 8,
}
STEADY = {"demand": [4] * 6, "quantity": 10, "reorder_point": 3, "lead_time": 1, "start": 7}


def test_continuous_review_with_backorders():
    # 7 falls to R at time 1, to 0 at 1.75 and to -1 at 2. Then 9 falls to 3 at 3.5, and so on.
    run = inv.simulate_qr(**STEADY, **PRICES)
    assert run.trace.order_times == pytest.approx([1, 3.5])
    assert run.trace.delivery_times == pytest.approx([2, 4.5])
    moments = [0.5, 1.5, 1.9, 3, 4, 5]
    trace = run.trace
    assert np.interp(moments, trace.time, trace.on_hand) == pytest.approx([5, 1, 0, 5, 1, 7])
    assert np.interp(moments, trace.time, trace.position) == pytest.approx([5, 11, 9.4, 5, 11, 7])
    assert trace.backorders.max() == pytest.approx(1)
    assert run.cost_of_holding.mean == pytest.approx((7 * 1.75 / 2 + 9 * 2.25 / 2 + 6 * 1.5) / 6)
    assert run.cost_of_ordering.mean == pytest.approx(2 * 10 / 6)
    assert run.cost_of_shortage.mean == pytest.approx(2 * (3 + 5 + 8 * 0.25 / 2) / 6)
    assert run.cost.mean == pytest.approx((25.25 + 20 + 18) / 6)
    assert (run.cycle_service.mean, run.fill_rate.mean) == pytest.approx((0, 22 / 24))


def test_continuous_review_with_lost_sales():
    # The unit that was short is gone, so the first delivery lifts the shelf to 10, not 9.
    run = inv.simulate_qr(**STEADY, **PRICES, lost_sales=True)
    assert run.trace.order_times == pytest.approx([1, 3.75])
    assert run.on_hand.mean == pytest.approx((7 * 1.75 / 2 + 10 * 2.5 / 2 + 7.5 * 1.25) / 6)
    assert run.cost_of_shortage.mean == pytest.approx(2 * (3 + 5) / 6)
    assert (run.backorders.mean, run.trace.net_stock.min()) == (0, 0)


def test_a_short_delivery_lowers_the_position_when_it_arrives():
    # Half of 10 comes at time 2: the position drops from 9 to 4, and reaches R at 2.25.
    run = inv.simulate_qr(**STEADY, supply_yield=0.5)
    assert run.trace.order_times == pytest.approx([1, 2.25, 3.5, 4.75])


def test_a_fractional_review_period():
    run = inv.simulate_periodic([2, 6, 4, 8], review_period=1.5, order_up_to=10, lead_time=0.25)
    assert run.trace.order_times == pytest.approx([1.5, 3])
    assert run.trace.order_sizes == pytest.approx([2 + 3, 3 + 4])
    assert run.trace.net_stock[-1] == pytest.approx(10 + 12 - 20)


LUMPS = [3, 5, 0, 9, 2, 4]


@pytest.mark.parametrize(
    ("rule", "lost_sales", "ordered", "closing"),
    [
        ({"order_up_to": 10}, False, [0, 0, 8, 0, 9, 0], [7, 2, 2, 1, -1, 4]),
        ({"order_up_to": 10}, True, [0, 0, 8, 0, 9, 0], [7, 2, 2, 1, 0, 5]),
        ({"quantity": 3, "reorder_point": 7}, False, [0, 3, 3, 0, 9, 3], [7, 2, 5, -1, -3, 2]),
        ({"quantity": 3, "reorder_point": 7}, True, [0, 3, 3, 0, 9, 0], [7, 2, 5, 0, 0, 5]),
    ],
)
def test_lumpy_demand_period_by_period(rule, lost_sales, ordered, closing):
    shared = {**rule, "lead_time": 1, "lost_sales": lost_sales, "holding_cost": 1}
    if "quantity" in rule:
        run = inv.simulate_qr(LUMPS, **shared, lumpy=True)
    else:
        run = inv.simulate_ss(LUMPS, **shared, reorder_point=4, lumpy=True)
        shared["reorder_point"] = 4
    replayed = inv.replay(LUMPS, **shared)
    assert list(run.trace.order_times) == list(np.flatnonzero(ordered))
    assert list(run.trace.net_stock[2::3]) == closing
    assert list(replayed.tables.ordered) == ordered
    assert list(replayed.tables.on_hand - replayed.tables.backorders) == closing
    assert (run.cost.mean, replayed.cost) == pytest.approx([np.maximum(closing, 0).mean()] * 2)


def test_stock_that_runs_out_just_as_the_order_arrives_is_not_a_stockout():
    lead_time = 10 / 311
    carpet = inv.simulate_qr(
        10_000, quantity=2000, reorder_point=10_000 * lead_time, lead_time=lead_time,
        order_cost=150, holding_cost=0.75,
    )  # fmt: skip
    assert (carpet.cost.mean, carpet.cycle_service.mean) == pytest.approx((1500, 1))


def test_the_warm_up_is_left_out():
    run = inv.simulate_periodic(
        [50, 1, 1, 1], review_period=1, order_up_to=5, lead_time=0, warm_up=1
    )
    assert (run.fill_rate.mean, run.periods, list(run.trace.demand)) == (1, 3, [1, 1, 1])


def test_the_oil_rig():
    rig = inv.simulate_newsvendor([23, 40, 30, 16, 2, 11], quantity=30, underage=9, overage=1)
    assert list(rig.costs) == [7, 90, 0, 14, 28, 19]
    assert (rig.cycle_service.mean, rig.fill_rate.mean) == pytest.approx((5 / 6, 112 / 122))


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.integers(0, 12), min_size=2, max_size=30),
    st.integers(1, 4),
    st.integers(0, 5),
    st.sampled_from([None, 0, 6]),
    st.booleans(),
    st.sampled_from([1, 0.75]),
)
def test_the_two_clocks_agree(history, review, lead_time, reorder_point, lost_sales, good):
    """A lead time a hair over a whole number is run event by event, not period by period."""
    by_period, by_event = (
        inv.simulate_periodic(
            history, review_period=review, order_up_to=15, reorder_point=reorder_point,
            lead_time=lead_time + hair, lost_sales=lost_sales, supply_yield=good, **PRICES,
        )
        for hair in (0, 1e-13)
    )  # fmt: skip
    assert by_event.trace.order_sizes == pytest.approx(by_period.trace.order_sizes)
    for name in ("cost", "cycle_service", "fill_rate", "on_hand", "backorders"):
        assert getattr(by_event, name).mean == pytest.approx(
            getattr(by_period, name).mean, abs=1e-8
        )
