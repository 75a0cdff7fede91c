import inventorylib as inv
from inventory_course.lessons.newsvendor.checks import GUESS
from inventorylib.data.cases import SNOWBOARD


def check(lesson):
    def tried(order, sd=50, salvage=60):
        prices = {"price": 150, "cost": 90, "salvage": salvage}
        return inv.evaluate_newsvendor(inv.Normal(200, sd), quantity=order, **prices)

    def best(sd=50, salvage=60):
        return inv.newsvendor(inv.Normal(200, sd), price=150, cost=90, salvage=salvage)

    for name in ("price", "cost", "salvage", "mean", "sd"):
        assert getattr(lesson, name) == getattr(SNOWBOARD, name), name
    assert "50% of winters" in GUESS.reveal(200) and "159 TL less" in GUESS.reveal(200)
    assert "too few" in GUESS.reveal(GUESS.low) and "too far" in GUESS.reveal(GUESS.high)
    assert "**0 TL less" in GUESS.reveal(222)
    assert lesson.best.profit in lesson.run.profit
    assert lesson.best.cycle_service in lesson.run.cycle_service
    assert best(salvage=30).quantity == 200
    assert best(sd=70, salvage=0).quantity < best(salvage=0).quantity < 200
    assert all(120 < tried(order).cost - best().cost < 145 for order in (202, 242))
    misled = inv.evaluate_newsvendor(lesson.skewed, quantity=265, underage=60, overage=30)
    assert round(100 * (1 - misled.profit / lesson.truth.profit)) == 2
    return {
        "90": SNOWBOARD.cost,
        "50": SNOWBOARD.sd,
        "0.220": inv.normal_loss(0.43),
        "30": lesson.overage,
        "4,500": lesson.profit(200, 200) - lesson.profit(200, 150),
        "10,200": round(tried(200).profit, -2),
        "22": best().quantity - 200,
        "0.4": best(salvage=0).critical_ratio,
        "130": round((tried(202).cost + tried(242).cost) / 2 - best().cost, -1),
        "818": best().cost - best(sd=25).cost,
    }


GIVEN = "100,000 95 20"
