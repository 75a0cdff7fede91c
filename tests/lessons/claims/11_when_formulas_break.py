import re

import numpy as np
from scipy import stats

import inventorylib as inv
from inventory_course.lessons.when_formulas_break.checks import GUESS


def read_out(explorer, **settings):
    return [float(x) for x in re.findall(r"\d+(?:\.\d+)?", explorer.set(**settings).sentence)]


def check(lesson):
    figures = lesson.figures
    tyres, parcels = figures.TYRES, figures.PARCELS
    assert (lesson.rate, lesson.sd) == (tyres.mean, tyres.sd)
    assert (tyres.lead_time, tyres.quantity) == (lesson.L, lesson.Q)
    assert lesson.z == stats.norm.ppf(tyres.cycle_service)
    assert lesson.formula_R == lesson.imported.quantile(tyres.cycle_service)
    assert (lesson.post.mean, lesson.post.sd) == (parcels.lead_time, parcels.lead_time_sd)
    assert lesson.parcels["quantity"] == parcels.quantity

    reply = GUESS.reveal(0.5)  # Half of the 10.4 cycles in a year.
    assert "5.2 stockouts" in reply and f"gets **{lesson.mondays.cycle_service.mean:.0%}" in reply

    assert abs(lesson.runs.mean() - 0.95) < lesson.margin
    for run in (lesson.book, lesson.in_sequence, lesson.large):
        assert 0.95 in run.cycle_service
    assert abs(lesson.mended.cycle_service.mean - 0.95) < 0.01
    assert 1 - lesson.short / 100 in lesson.trial("", reorder_point=20).fill_rate
    assert lesson.book.cycle_service.high - lesson.book.cycle_service.low < 0.015
    assert 1.7 < lesson.slow.tail(3) / 0.001 < 2 and lesson.slow.quantile(0.999) == 4
    assert 100 / (100 + lesson.short) in lesson.leaving.fill_rate
    assert lesson.mondays.cycle_service.high < 2 / 3
    assert lesson.crossing.cycle_service.low > lesson.in_sequence.cycle_service.high
    assert lesson.leaner.cycle_service.high > 0.95
    assert 0.31 < (lesson.formula_R - 115) / (lesson.formula_R - 80) < 0.36
    assert lesson.small.cycle_service.high < 0.85
    assert 0.95**2 in lesson.erratic.cycle_service
    assert round((lesson.mended_R - 40) / (lesson.R - 40)) == 2

    def stockouts(sd, target):
        return inv.Gamma(40, sd).tail(inv.Normal(40, sd).quantile(target)) / (1 - target)

    assert stockouts(32, 0.8) < 0.9 < stockouts(32, 0.9) < 1.1

    undershoot = figures.undershoot_explorer()
    weekly = read_out(undershoot, days=7, level=54)
    assert abs(weekly[-2] - lesson.mean_u) < 0.3
    assert abs(weekly[-1] / 100 - lesson.mondays.cycle_service.mean) < 0.02
    assert read_out(undershoot, days=7, level=70)[-1] == 95

    estimates = figures.estimates_explorer()
    averages = [read_out(estimates, weeks=weeks)[0] for weeks in (13, 26)]
    assert averages[0] < 94 <= averages[1]
    allowed = read_out(estimates, weeks=8, allow=True)
    assert allowed[0] == 95

    assert {name: getattr(figures.MOTORS, name) for name in lesson.motors} == lesson.motors
    assert (lesson.best.quantity, lesson.best.reorder_point) == (5, 3)
    assert lesson.best.cost in lesson.motor_run.cost

    def cost(quantity, level, yearly=12, **changes):
        policy = {"quantity": quantity, "reorder_point": level, "demand_rate": yearly}
        return inv.evaluate_exact_qr(**policy, **lesson.motors | changes).cost

    def textbook_loses(yearly):
        quantity, demand = round(yearly**0.5), inv.Normal(yearly / 4, (yearly / 4) ** 0.5)
        level = round(inv.reorder_point(demand, fill_rate=600 / 660, quantity=quantity))
        best = inv.exact_qr(demand_rate=yearly, **lesson.motors)
        return cost(quantity, level, yearly) / best.cost - 1

    assert [y for y in range(2, 15) if cost(1, y - 1, order_cost=0) < cost(3, 4)] == [4, 5, 6, 7, 8]
    assert [round(100 * textbook_loses(yearly)) for yearly in (12, 400)] == [7, 3]

    levels = {name: getattr(lesson.best_ss, name) for name in ("reorder_point", "order_up_to")}
    simulated = inv.simulate_ss(lesson.whole_tyres, **levels, **lesson.prices, lumpy=True)
    assert lesson.best_ss.cost in simulated.cost
    assert abs(lesson.best_ss.reorder_point - lesson.mended_R) < 1
    assert lesson.tried.cost < 1.01 * lesson.best_ss.cost
    return {
        "23": textbook_loses(2),
        "2.78": stats.t.ppf(0.975, 4),
        "2.09": stats.t.ppf(0.975, 19),
        "4.5": np.average([3, 1]) + 10 / 4,
        "4.67": np.average([3, 1, 5]) + 10 / 6,
        "1.96": inv.Normal(0, 1).quantile(0.975),
        "3.3": stockouts(32, 0.99),
        "1.8": stockouts(8, 0.99),
        "14": lesson.R - lesson.at_risk.mean,
        "91": read_out(undershoot, days=1, level=54)[-1],
        "70": round(lesson.mended_R, -1),
        "86": allowed[-1],
        "125": lesson.Q / 0.8,
        "50": 25 * np.floor(lesson.R / 25),
    }


GIVEN = "20 100 95 400 32 99 99.9 80 90 100,000 26 1.5 25 30 60 600 0.975 0.05 0.99"
