import re

import numpy as np
from scipy import stats

from inventory_course.planning import weekdays


def check(lesson):
    figures, cost = lesson.figures, lesson.results["cost a day"]

    def explore(rule, target):
        sentence = figures.promise_explorer().set(rule=rule, target=target).sentence
        return [float(figure) for figure in re.findall(r"\d+(?:\.\d+)?", sentence)][1:]

    def rmse(weeks):
        return figures.memory_explorer().set(weeks=weeks).sentence.split()[-2]

    assert lesson.portion_costs == figures.PORTION_COSTS
    assert (lesson.underage, lesson.overage) == (figures.STEAK.underage, figures.STEAK.overage)

    # What the replies to the guess say.
    assert lesson.underage == 9 * lesson.overage
    assert round(lesson.results["days with enough"]["forecast alone"], 1) == 0.6
    assert round(lesson.z * lesson.rmse - lesson.counted_cushion(lesson.errors, 0.9)) == 2
    spare = (lesson.flat_order - lesson.held_out).clip(lower=0).stack().mean()
    assert lesson.overage * spare > cost["flat order"] / 2

    # The explorers and the lesson's own code are written apart, and must agree.
    assert explore("normal", 0.9)[2] == round(cost["forecast + normal"], 2)
    assert explore("counted", 0.9)[2] == round(cost["forecast + counted"], 2)
    assert explore("flat", 0.9)[2] == round(cost["flat order"], 2)
    for name, orders in figures._five_orders().items():
        drawn = weekdays.score(lesson.held_out.to_numpy(), orders, lesson.underage, lesson.overage)
        assert np.allclose(drawn, lesson.results.loc[name]), name
    assert float(rmse(8)) == round(lesson.rmse, 2) and rmse(13).startswith("7.6")

    assert lesson.demand.loc["2014-05":"2014-10", "steak"].mean() < 0.9 * lesson.mean
    assert "tried them on the last 27" in lesson.plan.notes[0]
    weekday = lesson.training.mean()
    assert 2 < weekday["Sat"] / weekday["Sun"] < 2.4
    assert lesson.training.max().max() == 82
    assert 0.73 < lesson.rmse / lesson.sd < 0.77
    assert cost["the mean"] < cost["flat order"] < cost["forecast alone"]
    names = ["flat order", "forecast + normal", "forecast + counted"]
    first, second = stats.ttest_1samp(
        np.diff([*map(lesson.weekly_costs, names)], axis=0).T, 0
    ).pvalue
    assert first < 0.001 and second > 0.1
    gap = lesson.weekly_costs("forecast alone") - lesson.weekly_costs("flat order")
    assert stats.ttest_1samp(gap, 0).pvalue > 0.1
    assert round(90 * (1 - lesson.results["days with enough"]["forecast + normal"])) == 6
    ingredients = figures.every_ingredient()
    assert (ingredients["cost of forecast + normal"] < ingredients["cost of flat order"]).all()
    for name in ("fish", "calamari"):
        calendar = lesson.by_week(lesson.demand[name])
        before, after = calendar.loc[:82], calendar.loc[83:]
        assert np.nanmean(after) < np.nanmean(before) and np.nanstd(after) < np.nanstd(before)
    assert (lesson.plan.table["achieved"] == 1).all() and 0.24 < 0.95**27 < 0.26
    bakery = figures.bakery_trial()
    broken = bakery["normal"] / bakery["short days promised"]
    assert (broken.iloc[:3] < 1).all() and broken["99%"] > 1 and broken["99.9%"] > 5
    return {
        "500": round(lesson.errors.count().sum(), -2),
        "19": cost["forecast alone"] - cost["forecast + normal"],
        "40": cost["flat order"] / cost["forecast + normal"] - 1,
        "77": explore("normal", 0.9)[1],
        "92": explore("by weekday", 0.9)[1],
        "27": explore("by weekday", 0.9)[2],
        "98": explore("normal", 0.99)[0],
        "39": explore("normal", 0.99)[2],
        "33": lesson.figures.bakery().iloc[:365].any().sum() / 3,
        "182": lesson.held_out.size,
        "76": bakery["normal's extra cost (%)"]["99.9%"],
        "28": 18 + np.ceil(lesson.z * lesson.rmse),
    }


GIVEN = "0.7 26 13 1,000 15"
