import re

import numpy as np

import inventorylib as inv


def read_out(explorer, **settings):
    return [float(x) for x in re.findall(r"\d+(?:\.\d+)?", explorer.set(**settings).sentence)]


def check(lesson):
    figures = lesson.figures
    assert abs(lesson.runs.mean() - 0.95) < lesson.margin
    for run in (lesson.book, lesson.in_sequence, lesson.large):
        assert 0.95 in run.cycle_service
    assert abs(lesson.mended.cycle_service.mean - 0.95) < 0.01
    assert 1 - lesson.short / 100 in lesson.waiting.fill_rate
    assert 100 / (100 + lesson.short) in lesson.leaving.fill_rate
    assert lesson.mondays.cycle_service.high < 2 / 3
    assert lesson.crossing.cycle_service.low > lesson.in_sequence.cycle_service.high
    assert lesson.leaner.cycle_service.high > 0.95
    assert 0.31 < (lesson.formula_R - 115) / (lesson.formula_R - 80) < 0.36
    assert lesson.small.cycle_service.high < 0.85
    assert 0.95**2 in lesson.erratic.cycle_service
    assert round((lesson.mended_R - 40) / (lesson.R - 40)) == 2

    widths = [read_out(figures.interval_explorer(), cycles=n)[2:4] for n in (400, 1600, 6400)]
    assert [round(widths[i][0] / widths[i + 1][0]) for i in (0, 1)] == [2, 2]
    assert 35 < widths[2][1] < 40

    def stockouts(sd, target):
        return inv.Gamma(40, sd).tail(inv.Normal(40, sd).quantile(target)) / (1 - target)

    assert stockouts(32, 0.8) < 0.9 < stockouts(32, 0.9) < 1.1

    undershoot = figures.undershoot_explorer()
    weekly = read_out(undershoot, days=7, level=54)
    assert abs(weekly[-2] - lesson.mean_u) < 0.3
    assert abs(weekly[-1] / 100 - lesson.mondays.cycle_service.mean) < 0.02
    assert read_out(undershoot, days=7, level=69)[-1] == 95

    estimates = figures.estimates_explorer()
    averages = [read_out(estimates, weeks=weeks)[0] for weeks in (13, 26)]
    assert averages[0] < 94 <= averages[1]
    allowed = read_out(estimates, weeks=8, allow=True)
    assert allowed[0] == 95

    motors = inv.exact_qr(demand_rate=12, **lesson.item)
    assert (motors.quantity, motors.reorder_point) == (5, 3)
    assert motors.cost in lesson.motor_run.cost
    assert lesson.best_ss.cost in lesson.ss_run.cost
    assert lesson.tried.cost < 1.01 * lesson.best_ss.cost
    return {
        "1.96": inv.Normal(0, 1).quantile(0.975),
        "3.3": stockouts(32, 0.99),
        "1.8": stockouts(8, 0.99),
        "14": lesson.R - lesson.at_risk.mean,
        "91": read_out(undershoot, days=1, level=54)[-1],
        "69": lesson.mended_R,
        "86": allowed[-1],
        "125": lesson.Q / 0.8,
        "50": 25 * np.floor(lesson.R / 25),
    }


GIVEN = "20 100 95 400 1,600 6,400 32 99 80 90 100,000 26 1.5 2.5 25 0.05 0.99"
