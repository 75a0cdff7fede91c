import inventorylib as inv

GIVEN = "750 26,000 100 12,500 2,800 95 50,000 75 3,000 450 5,000 15,000 20,000 1000"


def check(lesson):
    def z(price):
        return inv.priced_safety_stock(lesson.demand, stockout_cost=price, **lesson.item).z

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
