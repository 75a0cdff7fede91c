"""Every exact figure of the lectures' worked cases, to the last digit that is quoted."""

import numpy as np
import pytest

import inventorylib as inv
from inventorylib.data import cases


def same(actual, quoted):
    """Each of `actual` rounds to the figure at its place in `quoted`."""
    figures = quoted.replace(",", "").split()
    places = [len(figure.partition(".")[2]) for figure in figures]
    assert [f"{a:.{n}f}" for a, n in zip(np.ravel(actual), places, strict=True)] == figures


def holding(case):
    return case.unit_cost * case.holding_rate


def test_carpet_store():
    c = cases.CARPET
    best = inv.eoq(
        demand_rate=c.demand_rate,
        order_cost=c.order_cost,
        holding_cost=c.holding_cost,
        lead_time=c.lead_time / c.days_per_year,
    )
    days = best.cycle_time * c.days_per_year
    same([best.quantity, best.cost, best.order_rate, days], "2,000.00 1,500.00 5.00 62.2")
    same(best.reorder_point, "321.54")


def test_bandages():
    c = cases.BANDAGES
    best = inv.eoq(
        demand_rate=c.mean * c.weeks_per_year,
        order_cost=c.order_cost,
        holding_cost=holding(c),
        lead_time=c.lead_time / c.weeks_per_year,
    )
    same([best.quantity, best.cost, best.reorder_point], "243.78 2,559.69 50.00")


def test_macs_history():
    fit, seen = inv.Normal.fit(cases.MAC.demand), inv.Empirical(cases.MAC.demand)
    same([fit.mean, fit.sd], "11.7308 4.7408")
    assert 52 * seen.pmf([10, 15]) == pytest.approx([2, 5])
    assert 52 * seen.cdf([14, 15]) == pytest.approx([36, 41])


def test_z_table():
    same(inv.Normal(0, 1).cdf([0.42, 1.13, 1.60]), "0.6628 0.8708 0.9452")


def test_snowboard_pants():
    c = cases.SNOWBOARD
    best = inv.newsvendor(inv.Normal(c.mean, c.sd), price=c.price, cost=c.cost, salvage=c.salvage)
    assert best.critical_ratio == pytest.approx(2 / 3)
    same(
        [best.quantity, best.profit, best.shortage, best.leftover, best.cost],
        "221.54 10,363.80 11.00 32.54 1,636.20",
    )


def test_macs_order():
    c = cases.MAC
    prices = {"price": c.price, "cost": c.cost, "salvage": c.salvage}
    normal = inv.newsvendor(inv.Normal.fit(c.demand), **prices)
    same([normal.critical_ratio, normal.quantity], "0.7692 15.22")
    assert inv.newsvendor(inv.Empirical(c.demand), **prices).quantity == 15


def test_oil_rig():
    c = cases.OIL_RIG
    weeks = inv.evaluate_newsvendor(
        inv.Normal(c.demand, 0), quantity=c.stock, underage=c.underage, overage=c.overage
    )
    assert list(weeks.cost / 1000) == [7, 90, 0, 14, 28, 19]
    assert weeks.critical_ratio == pytest.approx(0.9)


def test_flight():
    c = cases.FLIGHT
    seats = {"capacity": c.capacity, "full_fare": c.full_fare, "discount_fare": c.discount_fare}
    certain = inv.booking_limit(
        inv.Normal(c.full_fare_demand, 0), discount_demand=c.discount_demand, **seats
    )
    assert (certain.protection_level, certain.booking_limit) == (100, 82)
    assert certain.revenue == 100 * 150 + 82 * 90
    random = inv.Normal(100, 20)
    protected = inv.booking_limit(random, **seats).protection_level
    assert random.cdf(protected) == pytest.approx(1 - 90 / 150)


def over_lead_time(c):
    return inv.lead_time_demand(
        mean=c.mean, sd=c.sd, lead_time=c.lead_time, lead_time_sd=getattr(c, "lead_time_sd", 0)
    )


def test_detergent():
    c = cases.DETERGENT
    level = inv.reorder_point(inv.Normal(c.mean, c.sd), cycle_service=c.cycle_service)
    same([level - c.mean, level], "51.18 301.18")


@pytest.mark.parametrize(
    ("name", "quoted"),
    [
        ("BIRD_FEEDERS", "7.07 9.06 45.06"),
        ("BANDAGES", "14.14 26.60 76.60"),
        ("CAMERAS", "30.00 61.61 121.61"),
        ("BATTERIES", "154.21 253.65 1,003.65"),
        ("LODGE_SOAP", "283.06 658.50 2,033.50"),
    ],
)
def test_sd_safety_stock_and_reorder_point(name, quoted):
    c = getattr(cases, name)
    demand = over_lead_time(c)
    level = inv.reorder_point(demand, cycle_service=c.cycle_service)
    same([demand.sd, level - demand.mean, level], quoted)


def test_lodge_soap_cost():
    c = cases.LODGE_SOAP
    policy = inv.qr_policy(
        over_lead_time(c),
        demand_rate=c.mean * c.days_per_year,
        order_cost=c.order_cost,
        holding_cost=c.holding_cost,
        cycle_service=c.cycle_service,
    )
    same([policy.quantity, policy.cost], "2,586.83 973.60")


def test_loss_by_hand():
    c = cases.LOSS_BY_HAND
    assert inv.Empirical(c.values).loss(c.reorder_point) == 0.75


def harvey(model=inv.qr_policy, **target):
    c = cases.HARVEY
    return model(
        inv.Normal(c.mean, c.sd),
        demand_rate=c.demand_rate,
        order_cost=c.order_cost,
        holding_cost=holding(c),
        **target,
    )


def report(p):
    costs = [p.cost_of_holding, p.cost_of_ordering, p.cost_of_shortage]
    return [p.safety_stock, *costs, p.cycle_time, p.cycle_service, 1 - p.fill_rate]


def test_harveys_iteration():
    best = harvey(shortage_cost=cases.HARVEY.shortage_cost)
    same(best.steps[:3], "100.00 143.77 109.63 142.69 110.65 142.58")
    same([best.quantity, best.reorder_point], "110.77 142.57")
    same(report(best), "42.57 195.91 90.27 20.50 0.554 0.9557 0.0041")
    assert best.steps[-1] == (best.quantity, best.reorder_point)


def test_harvey_in_whole_jars():
    rounded = harvey(inv.evaluate_qr, quantity=111, reorder_point=143, shortage_cost=25)
    same(report(rounded), "43.00 197.00 90.09 19.61 0.555 0.9573 0.0039")


def test_harveys_service_targets():
    cycle = harvey(cycle_service=0.98)
    same([cycle.quantity, cycle.reorder_point, cycle.imputed_shortage_cost], "100.00 151.34 50.00")
    same(harvey(fill_rate=0.98, quantity=100).reorder_point, "125.53")
    soq = harvey(fill_rate=0.98)
    same(
        [soq.quantity, soq.reorder_point, soq.imputed_shortage_cost, soq.cost],
        "114.27 123.77 6.69 249.32",
    )


def from_yearly_forecast(c):
    return inv.demand_over(mean=c.demand_rate, sd=c.rmse, periods=c.lead_time / c.weeks_per_year)


def test_forecast_item():
    c = cases.FORECAST_ITEM
    demand, levels = from_yearly_forecast(c), [0.80, 0.90, 0.95, 0.99]

    def safety_stock(**target):
        return inv.reorder_point(demand, quantity=c.quantity, **target) - demand.mean

    same(demand.sd, "258.09")
    same(safety_stock(cycle_service=levels), "217.21 330.75 424.52 600.40")
    same(safety_stock(fill_rate=levels), "147.44 250.10 339.18 512.35")
    same(safety_stock(fill_rate=levels, exact=True), "110.27 227.43 324.12 505.33")


@pytest.mark.parametrize(
    ("target", "quoted"),
    [
        ({"cycle_service": 0.95}, "1.6449 1,277.36 3,277.36 2,727.36"),
        ({"fill_rate": 0.95}, "0.5367 416.77 2,416.77 1,866.77"),
        ({"stockout_cost": cases.PRICED_ITEM.stockout_cost}, "1.4979 1,163.23 3,163.23 2,613.23"),
        ({"shortage_cost": cases.PRICED_ITEM.shortage_cost}, "1.2184 946.18 2,946.18 2,396.18"),
    ],
)
def test_priced_item(target, quoted):
    c = cases.PRICED_ITEM
    demand = from_yearly_forecast(c)
    item = {"demand_rate": c.demand_rate, "holding_cost": holding(c)}
    same([inv.eoq(order_cost=c.order_cost, **item).quantity, demand.sd], "2,943.92 776.58")
    p = inv.qr_policy(demand, order_cost=c.order_cost, quantity=2900, **item, **target)
    same([p.safety_stock / demand.sd, p.safety_stock, p.reorder_point, p.average_stock], quoted)
    if p.cost_of_shortage:
        rule = inv.priced_safety_stock(demand, quantity=2900, **item, **target)
        same([rule.z, rule.safety_stock, rule.reorder_point, rule.average_stock], quoted)
        assert rule.cost_of_shortage == pytest.approx(p.cost_of_shortage)


def periodic(c):
    names = ["mean", "sd", "review_period", "lead_time", "cycle_service"]
    return inv.periodic_policy(**{name: getattr(c, name) for name in names})


def test_bird_feeders_under_periodic_review():
    c = cases.BIRD_FEEDERS
    policy = periodic(c)
    same([c.quantity / c.mean, policy.safety_stock, policy.order_up_to], "4.17 15.70 123.70")


def test_monthly_order():
    policy = periodic(cases.MONTHLY_ORDER)
    same([policy.order_up_to, policy.order(cases.MONTHLY_ORDER.position)], "844.29 644.29")


def test_volthub():
    c = cases.VOLTHUB
    month = {"mean": c.mean, "sd": c.mse**0.5, "lead_time": c.lead_time}
    continuous = inv.qr_policy(
        inv.lead_time_demand(**month),
        demand_rate=c.mean,
        order_cost=c.order_cost,
        holding_cost=holding(c) / 12,
        cycle_service=c.cycle_service,
    )
    same(
        [continuous.quantity, continuous.safety_stock, continuous.reorder_point],
        "151.79 6.98 66.98",
    )
    policy = inv.periodic_policy(
        review_period=continuous.cycle_time,
        lead_time_sd=c.lead_time_variance**0.5,
        cycle_service=c.cycle_service,
        **month,
    )
    same([policy.review_period, policy.safety_stock, policy.order_up_to], "1.2649 99.56 311.35")


def test_harveys_items():
    c = cases.HARVEY_ITEMS
    items = {"unit_cost": c.unit_cost, "annual_demand": c.annual_demand}
    abc = inv.abc_analysis(**items)
    same(abc.value.sum(), "21,983.84")
    assert [np.sum(abc.classes == name) for name in "ABC"] == [4, 6, 10]
    same([100 * abc.share[abc.classes == name].sum() for name in "ABC"], "80.1 14.8 5.1")
    curve = inv.cycle_stock_curve(cost_ratio=[250, 100], **items)
    same(curve.orders, "21.79 34.45")
    same(curve.stock_value, "5,447.17 3,445.09")
