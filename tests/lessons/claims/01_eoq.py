import pytest

import inventorylib as inv

GIVEN = "80 600 70 60 15 100 2,459.7"


def check(lesson):
    def tried(quantity):
        return inv.evaluate_eoq(
            quantity=quantity, demand_rate=10_000, order_cost=150, holding_cost=0.75
        )

    def extra(quantity):
        return tried(quantity).cost / 1500 - 1

    freight = lesson.figures.freight_explorer()
    assert freight.set(unit_cost=46).sentence.startswith("Sea")
    assert freight.set(unit_cost=48).sentence.startswith("Road")
    assert "Sea is cheaper by $5,200" in freight.reset().set(owned=False).sentence
    far = lesson.figures.reorder_explorer().set(lead_time=80).sentence
    assert "2,572 yards" in far and "572 yards are on hand and one earlier order" in far
    assert extra(0.8 * 2000) == pytest.approx(extra(1.25 * 2000))
    assert lesson.road.cost < lesson.sea.cost
    assert 1500 / 311 in lesson.steady.cost and lesson.steady.cycle_service.mean == 1
    assert 0.5 in lesson.uneven.cycle_service
    assert lesson.uneven.cost.mean * 311 == pytest.approx(1500, rel=0.005)
    pipeline_saved = lesson.sea.cost_of_pipeline - lesson.road.cost_of_pipeline
    return {
        "3,750": tried(10_000).cost_of_holding,
        "7,500": tried(200).cost_of_ordering,
        "4,000": inv.eoq(demand_rate=10_000, order_cost=600, holding_cost=0.75).quantity,
        "3,000": 2 * lesson.quantity - 1000,
        "25": extra(1000),
        "8.3": extra(3000),
        "10.50": lesson.BANDAGES.holding_rate * lesson.BANDAGES.unit_cost,
        "0.15": lesson.BANDAGES.holding_rate,
        "52": lesson.BANDAGES.weeks_per_year,
        "34": inv.eoq(demand_rate=lesson.BANDAGES.mean, order_cost=60, holding_cost=10.5).quantity,
        "2.5": extra(0.8 * 2000),
        "20": 1 - 1 / 1.25,
        "2,572": lesson.daily * 80,
        "572": lesson.daily * 80 % 2000,
        "5,200": lesson.road.cost_of_transport - lesson.sea.cost_of_transport,
        "56,000": lesson.sea.cost_of_pipeline / 0.15,
        "46": 70 * 5200 / pipeline_saved,
    }
