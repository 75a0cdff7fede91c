import re

import pytest
from scipy.stats import norm

import inventorylib as inv
from inventory_course.lessons.periodic_review.checks import GUESS
from inventorylib.data.cases import BIRD_FEEDERS, MONTHLY_ORDER, VOLTHUB

GIVEN = "120 36 50 15 20 30 40 96 200 18 0.25 0.5 203 0.01"


def level_of(case):
    names = ["mean", "sd", "review_period", "lead_time", "cycle_service"]
    return inv.periodic_policy(**{name: getattr(case, name) for name in names}).order_up_to


def check(lesson):
    def cost_gap(sd):
        sentence = lesson.figures.two_systems_explorer().set(sd=sd).sentence
        continuous, periodic = map(float, re.findall(r"\$([\d.]+\d)", sentence))
        return periodic - continuous

    assert (lesson.rate, lesson.sd**2) == (VOLTHUB.mean, VOLTHUB.mse)
    assert (lesson.L, lesson.late_variance) == (VOLTHUB.lead_time, VOLTHUB.lead_time_variance)
    assert (lesson.K, lesson.h) == (
        VOLTHUB.order_cost,
        VOLTHUB.unit_cost * VOLTHUB.holding_rate / 12,
    )
    assert lesson.z == norm.ppf(VOLTHUB.cycle_service)
    assert lesson.earbuds["cycle_service"] == VOLTHUB.cycle_service
    assert lesson.other.order_up_to == level_of(MONTHLY_ORDER)
    assert lesson.position == MONTHLY_ORDER.position
    assert lesson.feeders.order_up_to == level_of(BIRD_FEEDERS)

    # The mean demand over T + L is 180, and a pair costs 7.50 a year to hold.
    assert "50% of cycles" in GUESS.reveal(180) and "misses" in GUESS.reveal(180)
    assert "95% of cycles" in GUESS.reveal(lesson.S) and "very near" in GUESS.reveal(lesson.S)
    assert "100 pairs more than she needs. They cost 750" in GUESS.reveal(lesson.S + 100)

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
        "75": BIRD_FEEDERS.quantity,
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
