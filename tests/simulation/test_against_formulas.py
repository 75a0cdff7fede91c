"""Each formula lies inside the interval of the system that it describes."""

import numpy as np
import pytest
from scipy import stats

import inventorylib as inv
from inventorylib import Discrete, Gamma, Normal, Poisson

HARVEY = {"quantity": 110.77, "reorder_point": 142.57}
HARVEY_PRICES = {"order_cost": 50, "holding_cost": 2, "shortage_cost": 25}


def holds(run, **expected):
    """Each value is within twice the 95% margin, so that no other stream of draws fails it."""
    for name, value in expected.items():
        found = getattr(run, name)
        assert abs(found.mean - value) <= found.high - found.low + 1e-9, (name, value, found)
        assert found.high - found.low < 0.12 * abs(value), f"{name} is too vague to test anything"


def test_harveys_cost_and_service_in_the_textbook_system():
    run = inv.simulate_cycles(Normal(100, 25), demand_rate=200, **HARVEY, **HARVEY_PRICES)
    assert 195.91 + 90.27 + 20.50 in run.cost
    assert 195.91 in run.cost_of_holding
    assert 20.50 in run.cost_of_shortage
    assert 0.9557 in run.cycle_service
    assert 1 - 0.0041 in run.fill_rate


def test_normal_demand_gives_the_service_and_holds_its_returns():
    run = inv.simulate_qr(Normal(200, 25 * 2**0.5), lead_time=0.5, **HARVEY)
    holds(run, cycle_service=0.9557, fill_rate=1 - 0.0041, orders=200 / 110.77)
    holds(run, net_stock=110.77 / 2 + 42.57 + 1250 / (2 * 200))
    assert 110.77 / 2 + 42.57 not in run.net_stock
    trace = run.trace
    before_ordering = trace.position[trace.time.searchsorted(trace.order_times)]
    assert before_ordering == pytest.approx(142.57)


def test_the_exact_fill_rate_holds_when_sd_exceeds_q_and_the_textbook_one_does_not():
    def item(safety_stock):
        return inv.simulate_qr(
            Normal(13_000, 1_316), quantity=228, reorder_point=500 + safety_stock, lead_time=2 / 52
        )

    assert 0.80 in item(110.27).fill_rate
    assert item(147.44).fill_rate.low > 0.81


@pytest.mark.parametrize("review_period", [4, 4.17])
def test_periodic_review(review_period):
    span = review_period + 2
    safety_stock = stats.norm.ppf(0.9) * 5 * span**0.5
    run = inv.simulate_periodic(
        Normal(18, 5),
        review_period=review_period,
        order_up_to=18 * span + safety_stock,
        lead_time=2,
    )
    holds(run, cycle_service=0.9, net_stock=9 * review_period + safety_stock)
    holds(run, orders=1 / review_period)


def test_cameras_with_a_random_lead_time():
    run = inv.simulate_qr(10, quantity=100, reorder_point=121.61, lead_time=Normal(6, 3))
    holds(run, cycle_service=0.98)


def test_volthub_depends_on_the_shape_of_the_lead_time():
    def volthub(lead_time):
        return inv.simulate_periodic(
            Normal(120, 6), review_period=1.2649, order_up_to=311.35, lead_time=lead_time
        )

    assert 0.95 in volthub(Normal(0.5, 0.5)).cycle_service
    span = 1.2649 + stats.expon(scale=0.5).ppf(np.arange(0.5, 10_000) / 10_000)
    skewed = volthub(Gamma(0.5, 0.5))
    holds(skewed, cycle_service=stats.norm.cdf(311.35, 120 * span, 6 * span**0.5).mean())
    assert 0.95 not in skewed.cycle_service


def test_gamma_demand_over_a_fraction_of_a_period():
    run = inv.simulate_periodic(Gamma(10, 8), review_period=0.75, order_up_to=25, lead_time=0.6)
    holds(run, cycle_service=stats.gamma.cdf(25, 1.35 * 100 / 64, scale=6.4))


@pytest.mark.parametrize("lead_time", [0, 0.7, 6])
def test_exact_poisson_qr(lead_time):
    item = {"lead_time": lead_time, "order_cost": 100, "holding_cost": 20, "backorder_cost": 50}
    best = inv.exact_qr(demand_rate=1.5, **item)
    run = inv.simulate_qr(
        Poisson(1.5), quantity=best.quantity, reorder_point=best.reorder_point, **item
    )
    holds(run, cost=best.cost, cost_of_holding=best.cost_of_holding, fill_rate=best.fill_rate)
    assert run.cycle_service.mean == pytest.approx(best.cycle_service, abs=0.025)


@pytest.mark.parametrize("lead_time", [0, 2])
@pytest.mark.parametrize("demand", [Poisson(6), Discrete([0, 5, 15], [0.5, 0.3, 0.2])])
def test_exact_ss(demand, lead_time):
    item = {"lead_time": lead_time, "order_cost": 30, "holding_cost": 1, "backorder_cost": 6}
    best = inv.exact_ss(demand, **item)
    levels = {"reorder_point": best.reorder_point, "order_up_to": best.order_up_to}
    run = inv.simulate_ss(demand, **levels, **item, lumpy=True, periods=200_000)
    holds(run, cost=best.cost, cost_of_shortage=best.cost_of_shortage, fill_rate=best.fill_rate)
    assert run == inv.simulate_periodic(
        demand, review_period=1, **levels, **item, lumpy=True, periods=200_000
    )


@pytest.mark.parametrize("lead_time", [2, Gamma(2, 2)])
def test_lost_sales_one_for_one_follow_erlangs_loss_formula(lead_time):
    run = inv.simulate_qr(
        Poisson(1.5), quantity=1, reorder_point=3, lead_time=lead_time, lost_sales=True,
        orders_cross=True,
    )  # fmt: skip
    served = 1 - stats.poisson.pmf(4, 3) / stats.poisson.cdf(4, 3)
    holds(run, fill_rate=served, on_hand=4 - 3 * served)


def test_crossing_orders_follow_palms_theorem_and_orders_in_sequence_do_not():
    item = {"quantity": 1, "reorder_point": 5, "lead_time": Gamma(2, 2), "periods": 20_000}
    crossing = inv.simulate_qr(Poisson(1.5), **item, orders_cross=True)
    holds(crossing, fill_rate=stats.poisson.cdf(5, 3))
    assert (np.diff(crossing.trace.delivery_times) < 0).any()
    in_sequence = inv.simulate_qr(Poisson(1.5), **item)
    holds(in_sequence, cycle_service=1 - 0.75**6)  # Lead-time demand is then geometric.
    assert (np.diff(in_sequence.trace.delivery_times) >= 0).all()


@pytest.mark.parametrize("orders_cross", [False, True])
@pytest.mark.parametrize("lumpy", [False, True])
def test_random_lead_times_keep_their_mean(lumpy, orders_cross):
    run = inv.simulate_periodic(
        10, review_period=2, order_up_to=100, lead_time=Discrete([1, 2, 3, 5], [0.25] * 4),
        lumpy=lumpy, orders_cross=orders_cross,
    )  # fmt: skip
    holds(run, net_stock=100 - 10 * 2.75 - (15 if lumpy else 10))


@pytest.mark.parametrize("lumpy", [False, True])
def test_random_yield_needs_more_orders(lumpy):
    run = inv.simulate_qr(
        Poisson(5), quantity=40, reorder_point=20, lead_time=2, supply_yield=stats.beta(8, 2),
        lumpy=lumpy,
    )  # fmt: skip
    holds(run, orders=5 / (40 * 0.8))


def test_snowboard_pants():
    run = inv.simulate_newsvendor(Normal(200, 50), quantity=221.54, price=150, cost=90, salvage=60)
    holds(run, profit=10_363.80, cost=1_636.20, shortage=11.00, leftover=32.54, cycle_service=2 / 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("simulate", "truth"),
    [
        (
            lambda seed: inv.simulate_cycles(
                Normal(100, 25), demand_rate=200, **HARVEY, **HARVEY_PRICES, periods=400, seed=seed
            ),
            {"cost": 306.76, "cycle_service": 0.9557, "fill_rate": 0.9959},
        ),
        (
            lambda seed: inv.simulate_ss(
                Poisson(6), reorder_point=4, order_up_to=10, lead_time=0, order_cost=5,
                holding_cost=1, backorder_cost=4, lumpy=True, seed=seed,
            ),
            {"cost": 8.0341},
        ),
        (
            lambda seed: inv.simulate_periodic(
                Normal(18, 5), review_period=7, order_up_to=162 + 15 * 3.09, lead_time=2,
                periods=10_000, seed=seed,
            ),
            {"cycle_service": 0.999, "net_stock": 63 + 15 * 3.09},
        ),
    ],
    ids=["one run cut into stretches", "twenty runs", "hardly any stockouts"],
)  # fmt: skip
@pytest.mark.thorough
def test_intervals_cover_the_truth_about_19_times_in_20(simulate, truth):
    runs = [simulate(seed) for seed in range(200)]
    covered = {
        name: np.mean([x in getattr(run, name) for run in runs]) for name, x in truth.items()
    }
    assert min(covered.values()) >= 0.9, covered
    assert min(covered.values()) < 0.99, "the intervals are needlessly wide"
