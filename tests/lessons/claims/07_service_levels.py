import inventorylib as inv

GIVEN = "6.67 200 25 20 13,000 1,316 600 348 52 1000"


def check(lesson):
    def waste(quantity):
        target = {"fill_rate": 0.8, "quantity": quantity}
        asked = inv.reorder_point(lesson.wait, **target)
        needed = inv.reorder_point(lesson.wait, exact=True, **target)
        return asked - needed, asked - lesson.wait.mean

    def whole(quantity, level):
        return inv.evaluate_qr(lesson.demand, quantity=quantity, reorder_point=level, **lesson.shop)

    assert lesson.with_soq.fill_rate in lesson.run.fill_rate
    assert lesson.with_soq.cycle_service in lesson.run.cycle_service
    assert lesson.textbook.low > 0.8 and 0.8 in lesson.confirmed
    assert round(1 / (1 - lesson.with_soq.cycle_service)) == 6
    assert lesson.with_eoq.cost - lesson.with_soq.cost < 2
    assert lesson.by_cycle.cost - lesson.with_eoq.cost > 50
    assert waste(600)[0] < 6 and 0.45 < waste(25)[0] / waste(25)[1] < 0.55
    item = lesson.item
    holding_cost = item.unit_cost * item.holding_rate
    level = inv.reorder_point(lesson.wait, fill_rate=0.8, quantity=228)
    before, after = lesson.wait.loss(level), lesson.wait.loss(level + 228)
    assert 1 - (before - after) / 228 in lesson.textbook
    return {
        "45.6": before,
        "8.4": after,
        "37.2": before - after,
        "65": whole(20, 100).fill_rate,
        "0.0802": inv.normal_loss(1.02),
        "51": lesson.by_cycle.safety_stock,
        "0.3989": inv.normal_loss(0),
        "90": whole(100, 100).fill_rate,
        "252": whole(100, 126).cost,
        "250": whole(114, 124).cost,
        "228": inv.eoq(demand_rate=13_000, order_cost=50, holding_cost=holding_cost).quantity,
    }
