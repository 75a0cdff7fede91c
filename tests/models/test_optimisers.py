"""Each optimiser against brute force on a cost that is written out afresh with SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import inventorylib as inv

HARVEY = {"demand_rate": 200, "order_cost": 50, "holding_cost": 2}
histories = st.lists(st.integers(0, 40), min_size=1, max_size=15)


def short(level, mean=100, sd=25):
    z = (level - mean) / sd
    return sd * (stats.norm.pdf(z) - z * stats.norm.sf(z))


def short_in_history(history, level):
    return np.maximum(np.subtract.outer(history, level), 0).mean(axis=0)


def running_cost(q, r, mean=100):
    return 2 * (q / 2 + r - mean) + 50 * 200 / q


def minimum(cost, start):
    options = {"xatol": 1e-7, "fatol": 1e-11}
    return optimize.minimize(lambda x: cost(*x), start, method="Nelder-Mead", options=options)


@given(st.floats(1, 1e6), st.floats(0.1, 1e4), st.floats(0.01, 1e3))
def test_eoq_beats_every_other_quantity(rate, k, h):
    best = inv.eoq(demand_rate=rate, order_cost=k, holding_cost=h)
    q = np.geomspace(1e-3, 1e7, 50_000)
    assert best.cost == pytest.approx(np.min(h * q / 2 + k * rate / q), rel=1e-6)


def test_supply_chain_cost_by_hand():
    item = {"quantity": 100, "lead_time": 0.25, "unit_cost": 10, "transport_cost": 1.5, **HARVEY}
    ours = inv.supply_chain_cost(safety_stock=5, **item)
    assert ours.cost == 2000 + 300 + 100 + 110 + 100
    assert ours.cost_per_unit == 13.05
    assert inv.supply_chain_cost(pipeline_holding_cost=0, **item).cost == 2500


@given(histories, st.integers(1, 9), st.integers(1, 9), st.integers(-3, 0))
def test_newsvendor_takes_the_smallest_best_order(history, margin, cost, salvage):
    price, orders = cost + margin, np.arange(42)
    sold = np.minimum.outer(history, orders)
    profits = (price * sold + salvage * (orders - sold) - cost * orders).sum(axis=0)
    best = inv.newsvendor(inv.Empirical(history), price=price, cost=cost, salvage=salvage)
    assert best.quantity == np.argmax(profits)
    assert best.profit == pytest.approx(profits.max() / len(history))


def test_newsvendor_never_orders_less_than_nothing():
    assert inv.newsvendor(inv.Normal(5, 20), underage=1, overage=9).quantity == 0


@given(histories, st.integers(1, 50), st.integers(1, 149), st.integers(0, 60))
def test_booking_limit_earns_the_most(history, seats, discount, askers):
    cheap = np.minimum(np.arange(seats + 1), askers)
    revenue = discount * cheap + 150 * np.minimum.outer(history, seats - cheap).mean(axis=0)
    best = inv.booking_limit(
        inv.Empirical(history),
        capacity=seats,
        full_fare=150,
        discount_fare=discount,
        discount_demand=askers,
    )
    assert best.revenue == pytest.approx(revenue.max())


@pytest.mark.parametrize("sd", [1, 25, 80])
@pytest.mark.parametrize("target", ["shortage_cost", "stockout_cost"])
def test_priced_qr(sd, target):
    def cost(q, r):
        each = short(r, sd=sd) if target == "shortage_cost" else stats.norm.sf(r, 100, sd)
        return running_cost(q, r) + 900 * each * 200 / q

    ours = inv.qr_policy(inv.Normal(100, sd), **HARVEY, **{target: 900})
    found = minimum(cost, [100, 100 + 2 * sd])
    assert (ours.quantity, ours.reorder_point) == pytest.approx(found.x, rel=1e-5)
    assert ours.cost == pytest.approx(found.fun)


@pytest.mark.parametrize("demand", [inv.Gamma(100, 50), stats.gamma(4, scale=25)])
@pytest.mark.parametrize("target", ["shortage_cost", "stockout_cost"])
def test_priced_qr_on_skewed_demand(demand, target):
    def cost(q, r):
        chance = stats.gamma.sf(r, 4, scale=25)
        units = 100 * stats.gamma.sf(r, 5, scale=25) - r * chance
        return running_cost(q, r) + 600 * (units if target == "shortage_cost" else chance) * 200 / q

    ours = inv.qr_policy(demand, **HARVEY, **{target: 600})
    assert (ours.quantity, ours.reorder_point) == pytest.approx(minimum(cost, [99, 200]).x, 1e-5)


@given(histories, st.integers(5, 200), st.sampled_from(["shortage_cost", "stockout_cost"]))
def test_priced_qr_on_a_table(history, price, target):
    mean, q = np.mean(history), np.arange(90, 500, 0.05)[:, None]
    r = np.arange(0 if target == "shortage_cost" else np.ceil(mean - 1e-9), 42)
    stockouts = np.greater.outer(history, r).mean(axis=0)
    each = short_in_history(history, r) if target == "shortage_cost" else stockouts
    costs = running_cost(q, r, mean) + price * each * 200 / q
    ours = inv.qr_policy(inv.Empirical(history), **HARVEY, **{target: price})
    assert ours.cost == pytest.approx(costs.min(), rel=1e-6)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(("sd", "beta"), [(25, 0.98), (25, 0.55), (2, 0.9), (3000, 0.95)])
def test_fill_rate_policy_is_the_cheapest_that_meets_it(sd, beta, exact):
    def level(q):
        def gap(r):
            return short(r, sd=sd) - exact * short(r + q, sd=sd) - (1 - beta) * q

        return optimize.brentq(gap, -1e5, 1e5, xtol=1e-11)

    found = optimize.minimize_scalar(lambda q: running_cost(q, level(q)), bounds=(50, 20_000))
    ours = inv.qr_policy(inv.Normal(100, sd), fill_rate=beta, exact=exact, **HARVEY)
    assert ours.quantity == pytest.approx(found.x, rel=1e-3)
    assert ours.cost == pytest.approx(found.fun)
    assert ours.fill_rate == pytest.approx(beta) if exact else ours.fill_rate >= beta - 1e-9


@given(histories, st.sampled_from([0.8, 0.95, 0.995]))
def test_fill_rate_policy_in_whole_units(history, beta):
    r = np.arange(-80, 42)
    q = np.maximum(100, short_in_history(history, r) / (1 - beta))
    ours = inv.qr_policy(inv.Empirical(history), fill_rate=beta, **HARVEY)
    assert ours.cost == pytest.approx(running_cost(q, r, np.mean(history)).min())


@given(histories, st.integers(1, 30), st.sampled_from([0.3, 0.8, 0.95, 0.99]))
def test_exact_fill_rate_counts_the_units_served(history, q, beta):
    def served(r):  # The position is equally likely to be each of R + 1 ... R + Q.
        return np.less.outer(history, np.arange(r + 1, r + q + 1)).mean()

    demand = inv.Empirical(history)
    r = inv.reorder_point(demand, fill_rate=beta, quantity=q, exact=True)
    assert served(r - 1) < beta <= served(r) + 1e-12
    assert inv.fill_rate(demand, reorder_point=r, quantity=q) == pytest.approx(served(r))


def test_sigma_many_times_q():
    demand = inv.Normal(5000, 1000)
    level = inv.reorder_point(demand, fill_rate=0.9, quantity=2, exact=True)
    assert level == pytest.approx(stats.norm.ppf(0.9, 5000, 1000) - 1, abs=0.01)
    at_mean = inv.evaluate_qr(demand, quantity=2, reorder_point=4999, **HARVEY)
    assert at_mean.fill_rate == pytest.approx(0.5)
    assert inv.fill_rate(demand, reorder_point=4999, quantity=2, exact=False) < 0


@pytest.mark.parametrize(
    "target", [{"shortage_cost": 25}, {"stockout_cost": 25}, {"cycle_service": 0.99}]
)
@pytest.mark.parametrize(("sd", "lead_time"), [(0, 0.5), (35, 0)])
def test_without_uncertainty_the_policy_is_the_eoq(target, sd, lead_time):
    demand = inv.lead_time_demand(mean=200, sd=sd, lead_time=lead_time)
    policy = inv.qr_policy(demand, **HARVEY, **target)
    assert (policy.quantity, policy.reorder_point, policy.cost) == (100, 200 * lead_time, 200)
    assert (policy.cycle_service, policy.fill_rate) == (1, 1)


def test_without_uncertainty_a_fill_rate_plans_its_backorders():
    policy = inv.qr_policy(inv.Normal(100, 0), fill_rate=0.9, **HARVEY)
    assert policy.quantity == pytest.approx(100 / 0.8**0.5)
    assert policy.reorder_point == pytest.approx(100 - 0.1 * policy.quantity)
    assert policy.fill_rate == pytest.approx(0.9)


def test_a_poisson_mean_of_ten_thousand_is_nearly_normal():
    item = {"demand_rate": 1e5, "order_cost": 50, "holding_cost": 2}
    for target in [{"shortage_cost": 25}, {"stockout_cost": 900}, {"fill_rate": 0.999}]:
        poisson = inv.qr_policy(inv.Poisson(10_000), **item, **target)
        normal = inv.qr_policy(inv.Normal(10_000, 100), **item, **target)
        assert poisson.reorder_point == pytest.approx(normal.reorder_point, abs=3)
        assert poisson.reorder_point.is_integer()


def backorders(z):
    return integrate.quad(short, 100 + 25 * z, 500)[0] / 100


@pytest.mark.parametrize(
    ("price", "shortage_cost"),
    [
        ({"stockout_cost": 300}, lambda z: 300 * 2 * stats.norm.sf(z)),
        ({"shortage_cost": 25}, lambda z: 25 * 2 * short(100 + 25 * z)),
        ({"backorder_cost": 40}, lambda z: 40 * backorders(z)),
        ({"line_cost": 60, "units_per_line": 4}, lambda z: 60 * 2 * short(100 + 25 * z) / 4),
    ],
)
def test_b1_to_b4(price, shortage_cost):
    def cost(z):  # B3's rule also charges holding on the stock that backorders hide.
        hidden = backorders(z) if "backorder_cost" in price else 0
        return 2 * (25 * z + hidden) + shortage_cost(z)

    item = {"quantity": 100, "demand_rate": 200, "holding_cost": 2, **price}
    rule = inv.priced_safety_stock(inv.Normal(100, 25), lowest_z=0, **item)
    assert rule.z == pytest.approx(optimize.minimize_scalar(cost, bounds=(0, 4)).x, abs=1e-4)
    assert rule.cost_of_shortage == pytest.approx(shortage_cost(rule.z))
    assert not rule.at_lowest_z
    floored = inv.priced_safety_stock(inv.Normal(100, 25), lowest_z=3, **item)
    assert (floored.reorder_point, floored.at_lowest_z) == (175, True)
    assert inv.priced_safety_stock(inv.Normal(100, 0), **item).reorder_point == 100


@pytest.mark.parametrize("price", [{"stockout_cost": 5}, {"shortage_cost": 0.5}])
def test_lowest_z_rescues_a_cheap_shortage(price):
    policy = inv.qr_policy(inv.Normal(100, 25), lowest_z=0.4, **HARVEY, **price)
    each = short(110) * 0.5 if "shortage_cost" in price else stats.norm.sf(0.4) * 5
    assert (policy.reorder_point, policy.quantity) == pytest.approx(
        (110, (200 * (50 + each)) ** 0.5)
    )


@pytest.mark.parametrize("exact", [False, True])
def test_periodic_fill_rate_against_simulation(exact):
    policy = inv.periodic_policy(
        mean=50, sd=15, review_period=1, lead_time=9, fill_rate=0.7, exact=exact
    )
    weeks = np.random.default_rng(1).normal(50, 15, (400_000, 10))
    on_shelf = np.maximum(policy.order_up_to - weeks[:, :9].sum(axis=1), 0)
    served = np.minimum(weeks[:, 9], on_shelf).sum() / weeks[:, 9].sum()
    assert policy.fill_rate == pytest.approx(served, abs=0.003)
    if exact:
        assert policy.fill_rate == pytest.approx(0.7)
    else:
        assert short(policy.order_up_to, 500, 15 * 10**0.5) == pytest.approx(0.3 * 50)


def test_periodic_without_uncertainty():
    policy = inv.periodic_policy(mean=10, sd=0, review_period=4, lead_time=0, cycle_service=0.9)
    assert (policy.order_up_to, policy.fill_rate, policy.order(55)) == (40, 1, 0)
    assert policy.running_cost(order_cost=100, holding_cost=2) == 25 + 40


@pytest.mark.parametrize(
    "target",
    [
        {"shortage_cost": [25, 1.9, 400, 3]},
        {"stockout_cost": [300, 200, 4000, 150]},
        {"fill_rate": [0.98, 0.52, 0.9, 0.999]},
        {"fill_rate": [0.98, 0.52, 0.9, 0.999], "exact": True},
        {"cycle_service": [0.5, 0.9, 0.99, 0.2]},
    ],
)
def test_many_items_match_one_at_a_time(target):
    sds = [25, 25, 0, 5]
    many = inv.qr_policy(inv.Normal(100, sds), **HARVEY, **target)
    for n, sd in enumerate(sds):
        own = {name: v[n] if isinstance(v, list) else v for name, v in target.items()}
        one = inv.qr_policy(inv.Normal(100, sd), **HARVEY, **own)
        together = (many.quantity[n], many.reorder_point[n], many.cost[n])
        assert together == pytest.approx((one.quantity, one.reorder_point, one.cost))
