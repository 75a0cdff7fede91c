import pytest

import inventorylib as inv
from inventory_course.lessons.pricing_a_stockout.checks import GUESS
from inventory_course.lessons.pricing_a_stockout.figures import CONTRACTS
from inventorylib.data.cases import PRICED_ITEM

GIVEN = "750 26,000 100 12,500 2,800 95 50,000 75 3,000 450 5,000 15,000 20,000 1000"


def check(lesson):
    def z(price):
        return inv.priced_safety_stock(lesson.demand, stockout_cost=price, **lesson.item).z

    pump = PRICED_ITEM
    years = pump.lead_time / pump.weeks_per_year
    assert (lesson.rate, lesson.c) == (pump.demand_rate, pump.unit_cost)
    assert (lesson.i, lesson.Q) == (pump.holding_rate, round(lesson.eoq, -2))
    assert (lesson.plane, lesson.discount) == (pump.stockout_cost, pump.shortage_cost)
    assert lesson.sigma == pytest.approx(pump.rmse * years**0.5)
    assert lesson.eoq == pytest.approx((2 * pump.order_cost * lesson.rate / lesson.h) ** 0.5)
    assert (lesson.hire, lesson.truck) == (CONTRACTS.backorder_cost, CONTRACTS.line_cost)
    assert lesson.u == CONTRACTS.units_per_line

    for person, factor in zip(GUESS.options, lesson.factors.values(), strict=True):
        assert f"asks for {factor * lesson.sigma:,.0f} pumps" in GUESS.reveal(person)
    assert "the most" in GUESS.reveal("The director") and "861 fewer" in GUESS.reveal("Sales")

    assert all(formula in simulated for formula, simulated in lesson.bills.values())
    assert lesson.waiting.z < lesson.factors["Finance"] and round(lesson.days) == 5
    assert round(100 * (1 - lesson.assumed / lesson.counted)) == 1
    gap = (lesson.factors["Director"] - lesson.factors["Sales"]) * lesson.sigma
    return {
        "0.1": lesson.B2,
        "0.6": lesson.B4,
        "861": gap,
        "645,000": round(gap * lesson.c, -3),
        "40": round(3000 * 5 / 365, -1),
        "1.91": z(100_000),
        "2.24": z(200_000),
        "16,300": round(50_000 / lesson.x, -2),
    }
