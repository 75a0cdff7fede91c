"""Lesson 09: the protection interval, and VoltHub under both review systems."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

import inventorylib as inv
from inventory_course.widgets import Choice, Scene, Slider, Update, explorer, picture
from inventory_course.widgets.colours import BLUE, INK, ORANGE, PURPLE, RED, SKY
from inventory_course.widgets.style import label, subplots
from inventorylib.data.cases import VOLTHUB

_MONTH = inv.Normal(VOLTHUB.mean, VOLTHUB.mse**0.5)
_RATE = {"mean": _MONTH.mean, "sd": _MONTH.sd}
_COSTS = {
    "order_cost": VOLTHUB.order_cost,
    "holding_cost": VOLTHUB.unit_cost * VOLTHUB.holding_rate / 12,
}


@picture(
    "Inventory position jumps to S at each review, and stock on hand jumps a lead time later. "
    "Arrows mark the review period and the following lead time: stock on hand is lowest at the "
    "end of the two together."
)
def protection_interval() -> Figure:
    """Why today's position must last until the next order arrives."""
    figure, ax = subplots(height=3.4)
    lead, level = VOLTHUB.lead_time, 200
    trace = inv.simulate_periodic(
        VOLTHUB.mean, review_period=1, order_up_to=level, lead_time=lead, periods=4, warm_up=2
    ).trace
    months = trace.time - trace.time[0] - 1
    ax.plot(months, trace.position, color=PURPLE, linestyle="--", label="inventory position")
    ax.plot(months, trace.net_stock, color=BLUE, label="on hand")
    lowest = level - VOLTHUB.mean * (1 + lead)
    ax.plot([0, 1 + lead], [level, lowest], color=ORANGE, linewidth=7, alpha=0.35, zorder=1)
    label(ax, 1 + lead, lowest, "S − demand over T + L", dx=8, dy=-6)
    for start, end, words in ((0, 1, "review period T"), (1, 1 + lead, "lead time L")):
        ax.annotate("", (start, 215), (end, 215), arrowprops={"arrowstyle": "<->", "color": INK})
        label(ax, (start + end) / 2, 215, words, dy=4, ha="center")
    ax.set(title="Today's position, S, must last until the next order arrives", ylabel="Pairs")
    ax.set(xlim=(-0.25, 2.45), ylim=(0, 245), yticks=[0, 100, level])
    ax.set_yticklabels(["0", "100", f"S = {level}"])
    events = ["review\ntoday", "today's order\narrives", "next\nreview", "next order\narrives"]
    ax.set_xticks([0, lead, 1, 1 + lead], events)
    ax.legend(loc="upper right", ncols=2, borderaxespad=0)
    return figure


class _StockChart:
    """Net stock and inventory position over time, with shortages filled in."""

    def __init__(self, scene: Scene, ax: Any, months: int, limits: tuple[int, int]) -> None:
        ax.set(xlim=(0, months), ylim=limits, ylabel="Pairs")
        ax.axhline(0, color=INK, linewidth=0.8)
        self.months = np.linspace(0, months, 700)
        self.held = scene.area(ax, SKY)
        self.owed = scene.area(ax, RED, alpha=0.9, label="owed to customers")
        self.stock = scene.line(ax, linewidth=1.2, label="on hand − owed")
        self.position = scene.line(ax, PURPLE, linestyle="--", linewidth=1, label="position")

    def show(self, trace: Any) -> None:
        time = trace.time - trace.time[0]
        self.stock.set_data(time, trace.net_stock)
        self.position.set_data(time, trace.position)
        net = np.interp(self.months, time, trace.net_stock)
        self.held.set_data(self.months, np.maximum(net, 0))
        self.owed.set_data(self.months, np.minimum(net, 0))


@explorer(
    "A year of VoltHub's stock under periodic review. When the order-up-to level covers only the "
    "lead time or only the review period, stock goes below zero in every cycle.",
    cover=Choice("S covers demand over", {"T + L": (1, 1), "T only": (1, 0), "L only": (0, 1)}),
    review=Slider("Review period T", 0.25, 1.5, start=1, step=0.25, unit="months"),
    lead=Slider("Lead time L", 0, 1, start=VOLTHUB.lead_time, step=0.25, unit="months"),
)
def cover_explorer(scene: Scene) -> Update:
    """Which stretch of time the order-up-to level has to cover."""
    ax = scene.axes()
    chart = _StockChart(scene, ax, 12, (-200, 340))
    ax.set(title="Only a level that covers T + L keeps the shelf stocked", xlabel="Month")
    scene.figure.legend(loc="outside lower center", ncols=3)

    def update(cover: tuple[int, int], review: float, lead: float) -> str:
        reviews, lead_times = cover
        covered = inv.demand_over(periods=reviews * review + lead_times * lead, **_RATE)
        level = covered.quantile(VOLTHUB.cycle_service)
        policy = {"order_up_to": level, "review_period": review, "lead_time": lead}
        chart.show(inv.simulate_periodic(_MONTH, periods=12, warm_up=6, **policy).trace)
        result = inv.evaluate_periodic(**policy, **_RATE)
        return (
            f"S = {level:.1f}, and demand over T + L averages {level - result.safety_stock:.0f}, "
            f"so the safety stock is {result.safety_stock:.1f} pairs.\nIn the long run, "
            f"{result.cycle_service:.0%} of cycles have no stockout, and {result.fill_rate:.1%} "
            "of demand is met from the shelf."
        ).replace("-", "−")

    return update


@explorer(
    "Two charts of VoltHub's stock over the same eighteen months of demand. Above, continuous "
    "review orders equal amounts whenever the position reaches R. Below, periodic review orders "
    "up to S at equal intervals.",
    review=Slider("Review period T", 0.25, 2.5, start=1.25, step=0.25, unit="months"),
    sd=Slider("Demand's σ", 0, 48, start=6, step=6, unit="pairs"),
    lead_sd=Slider("Lead time's σ", 0, 0.5, start=0, step=0.1, unit="months"),
)
def two_systems_explorer(scene: Scene) -> Update:
    """Continuous and periodic review on the same demand, each set for 95% cycle service."""
    above, below = scene.axes(2, 1, height=4.1, sharex=True)
    upper, lower = (_StockChart(scene, ax, 18, (-90, 560)) for ax in (above, below))
    above.set(title="Continuous review: equal orders, at uneven times")
    below.set(title="Periodic review: uneven orders, at even times", xlabel="Month")
    above.legend(loc="upper right", ncols=3, borderaxespad=0)
    surprises = np.random.default_rng(4).normal(size=18)

    def update(review: float, sd: float, lead_sd: float) -> str:
        item = {"mean": VOLTHUB.mean, "sd": sd, "lead_time": VOLTHUB.lead_time}
        item["lead_time_sd"] = lead_sd
        target = VOLTHUB.cycle_service
        continuous = inv.qr_policy(
            inv.lead_time_demand(**item), demand_rate=VOLTHUB.mean, cycle_service=target, **_COSTS
        )
        periodic = inv.periodic_policy(review_period=review, cycle_service=target, **item)
        demand = np.maximum(VOLTHUB.mean + sd * surprises, 0)
        supplier = inv.Gamma(VOLTHUB.lead_time, lead_sd)
        run: dict[str, Any] = {"lead_time": supplier, "warm_up": 0, "seed": 1}
        q, r, s = continuous.quantity, continuous.reorder_point, periodic.order_up_to
        upper.show(inv.simulate_qr(demand, quantity=q, reorder_point=r, **run).trace)
        lower.show(inv.simulate_periodic(demand, review_period=review, order_up_to=s, **run).trace)
        return (
            f"Continuous: Q = {q:.0f}, R = {r:.0f}, safety stock {continuous.safety_stock:.1f}; "
            f"holding and ordering cost ${continuous.cost:.2f} a month.\nPeriodic: S = {s:.0f}, "
            f"safety stock {periodic.safety_stock:.1f}; holding and ordering cost "
            f"${periodic.running_cost(**_COSTS):.2f} a month."
        )

    return update
