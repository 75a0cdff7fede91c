import re

import pytest
from scipy.stats import norm

import inventorylib as inv

GIVEN = "120 36 50 15 20 30 40 96 200 18 75 0.25 0.5 203 0.01"


def check(lesson):
    def cost_gap(sd):
        sentence = lesson.figures.two_systems_explorer().set(sd=sd).sentence
        continuous, periodic = map(float, re.findall(r"\$([\d.]+\d)", sentence))
        return periodic - continuous

    assert lesson.policy.cycle_service in lesson.check.cycle_service
    assert lesson.policy.average_stock in lesson.check.net_stock
    assert 0.925 < lesson.late.cycle_service.mean < 0.942 and lesson.late.cycle_service.high < 0.95
    extra = lesson.unprepared.safety_stock - lesson.buffer
    assert round(extra) == 6 and 3.5 < extra * lesson.h < 4 and round(cost_gap(6)) == 4
    prices = {"order_cost": lesson.K, "holding_cost": lesson.h}
    policies = inv.periodic_policy(review_period=lesson.periods, **lesson.earbuds)
    assert lesson.costs == pytest.approx(policies.running_cost(**prices))
    filled = inv.periodic_policy(mean=120, sd=6, review_period=1, lead_time=0.5, fill_rate=0.99)
    sigma = 6 * 1.5**0.5
    return {
        "105": lesson.policy.running_cost(**prices),
        "1.5": lesson.interval,
        "0.625": lesson.h,
        "1.2": 0.01 * 120,
        "7.35": sigma,
        "0.163": 1.2 / sigma,
        "0.62": filled.safety_stock / sigma,
        "184.6": filled.order_up_to,
        "1.75": norm.ppf(0.96),
        "98": lesson.from_supplier / (lesson.from_supplier + lesson.from_demand),
        "99": lesson.z * ((lesson.T + lesson.L) * 0.5 + lesson.from_supplier) ** 0.5,
        "311.35": lesson.planned.order_up_to,
        "90": round(lesson.planned.safety_stock - lesson.unprepared.safety_stock, -1),
        "23": cost_gap(36),
    }
