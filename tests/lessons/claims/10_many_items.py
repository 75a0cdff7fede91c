import numpy as np

import inventorylib as inv
from inventory_course.lessons.many_items.checks import GUESS
from inventory_course.lessons.many_items.figures import ASSUMED


def check(lesson):
    items = {"unit_cost": lesson.cost, "annual_demand": lesson.demand}
    value = np.sort(lesson.abc.value)[::-1]

    def cycle(ratio):
        return inv.cycle_stock_curve(**items, cost_ratio=ratio)

    def safety(**rule):
        return inv.safety_stock_curve(**items, sd=lesson.sd, quantity=lesson.quantity, **rule)

    for name in ("lead_time", "spread", "cost_ratio"):
        assert getattr(lesson, name) == getattr(ASSUMED, name)

    assert f"best four cover **{value[:4].sum() / lesson.total:.0%}**" in GUESS.reveal(0.8)
    assert f"alone covers {value[0] / lesson.total:.0%}" in GUESS.reveal(0.2)
    assert "top 2 items" in GUESS.reveal(0.4) and "top 11 items" in GUESS.reveal(0.95)
    assert "top 20 items" in GUESS.reveal(1)

    habit_stock = lesson.total / 8
    beats = [
        r for r in range(1, 200) if cycle(r).orders < 80 and cycle(r).stock_value < habit_stock
    ]
    assert 0.5 < cycle(beats[0]).stock_value / habit_stock < 0.6
    assert 0.5 < cycle(beats[-1]).orders / 80 < 0.6
    assert cycle(100).stock_value < 3500 < cycle(150).stock_value
    by_value = inv.abc_analysis(**items, by="value")
    assert (by_value.classes != lesson.abc.classes).sum() == 1
    assert round(value[0] / value[3]) == 6

    same_z = safety(cycle_service=[0.8, 0.9, 0.95, 0.99])
    more, fewer = np.diff(same_z.stock_value), -np.diff(same_z.backordered_value)
    dialled = safety(shortage_ratio=lesson.dial)
    assert abs(dialled.stock_value / same_z.stock_value[1] - 1) < 0.01
    assert round(dialled.backordered_value / same_z.backordered_value[1], 2) == 0.75
    chances = [lesson.stockout_chance[lesson.abc.classes == name] for name in "AC"]
    assert chances[0].mean() < 0.1 < chances[1].min()
    gains = lesson.stockout_chance[np.argsort(-lesson.abc.value)] < 0.1
    assert gains.tolist() == [True] * 3 + [False] * 17
    bare = lesson.stockout_chance[np.argsort(-lesson.abc.value)] == 0.5
    assert bare.tolist() == [False] * 15 + [True] * 5
    best = safety(shortage_ratio=np.geomspace(1, 100, 500))
    needed = np.interp([0.99, 0.999], 1 - best.backordered_value / lesson.total, best.stock_value)
    assert needed[1] > 1.5 * needed[0]
    by_stockouts = safety(stockout_ratio=np.geomspace(10, 1e4, 500))
    assert np.interp(2796, by_stockouts.stock_value, by_stockouts.stockouts) < dialled.stockouts

    assert abs(sum(lesson.orders) / cycle(100).orders - 1) < 0.005
    assert abs(sum(lesson.short) - same_z.backordered_value[1]) < lesson.margin < 60
    return {
        "94.9": value[:10].sum() / lesson.total,
        "19": beats[0],
        "63": beats[-1],
        "1.85": 80 * habit_stock / (cycle(100).orders * cycle(100).stock_value),
        "0.20": 20 / lesson.cost_ratio,
        "2.5": lesson.spread,
        "963": more[0],
        "579": fewer[0],
        "1,492": more[2],
        "160": np.ceil(fewer[2] / 10) * 10,
        "3,200": round(needed[0], -2),
        "5,100": round(needed[1], -2),
    }


GIVEN = "20 30 50 15 25 95 90 99 3,500 2,800 2,000"
