"""Harvey's shelf: order mustard that takes six months to come."""

from collections.abc import Callable
from typing import Any

import numpy as np

from inventory_course.lessons.qr_policy import shelf_rules
from inventory_course.lessons.qr_policy.shelf_rules import LEAD_TIME, MONTHS, ROOM, Ledger
from inventory_course.widgets import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, Scene, label
from inventory_course.widgets.game import Game, dollars
from inventorylib.data.cases import HARVEY


class Shelf(Game):
    """One decision a month. After the last, the game runs on until that order could arrive."""

    turns = shelf_rules.TURNS
    cents = 0
    order_label = "Jars to order this month"
    alt = (
        "The mustard game. Jars on the shelf fall month by month and jump when an order arrives. "
        "The inventory position runs above them, and bars mark the orders still to come."
    )

    def __init__(self, seed: int | None) -> None:
        super().__init__(seed, _board, _debrief)

    def _deal(self, rng: np.random.Generator) -> np.ndarray:
        return np.asarray(shelf_rules.demand_over(1).sample(MONTHS, rng), int)

    @property
    def ledger(self) -> Ledger:
        """The months that have been played."""
        return Ledger(self.orders, self.demand if self.over else self.demand[: len(self.orders)])

    @property
    def largest_order(self) -> int:
        return ROOM - max(int(self.ledger.positions[-1]), 0)

    def monthly_regret(self) -> list[float]:
        """The expected cost that each decision added, given what was known when it was made."""
        decisions = enumerate(zip(self.ledger.positions, self.orders, strict=False))
        return [shelf_rules.order_regrets(turn, held)[order] for turn, (held, order) in decisions]

    @property
    def regret(self) -> float:
        return float(sum(self.monthly_regret()))

    def _caption(self, order: int) -> str:
        return f"Order {order} and go on" if order else "Wait a month"

    def _refresh(self) -> None:
        if self.screen is not None:
            self.slider.value = 0  # most months need no order
        super()._refresh()

    def _play_example(self) -> str:
        for _ in range(26):
            self.play(130 if self.ledger.positions[-1] < 90 else 0)
        return "An example game, in which the player orders too late and runs out."

    def _news(self) -> str:
        month, ledger = len(self.orders), self.ledger
        if month == 0:
            return (
                f"You have {shelf_rules.OPENING_STOCK} jars, and sell about "
                f"{HARVEY.demand_rate / 12:.0f} a month, very unevenly. An order costs "
                f"{dollars(HARVEY.order_cost)} and takes {LEAD_TIME} months. A jar costs "
                f"{dollars(12 * shelf_rules.HOLDING_COST)} a year to hold, and "
                f"{dollars(HARVEY.shortage_cost)} if a customer has to wait for it. Spend as "
                f"little as you can in {MONTHS} months; jars left at the end cost nothing more."
            )
        stock, position, short = ledger.closing[-1], ledger.positions[-1], ledger.short[-1]
        shelf = f"{stock} on hand" if stock >= 0 else f"{-stock} owed to customers"
        trouble = f", and you were {short} short" if short else ""
        spent = ", ".join(f"{name} {dollars(cost)}" for name, cost in ledger.costs.items())
        due = self.orders[month - LEAD_TIME] if month >= LEAD_TIME else 0
        delivery = f" The van is at the door with {due} of them." if due else ""
        last = " This is your last chance to order." if month == self.turns - 1 else ""
        return (
            f"Month {month} of {MONTHS}: demand was {self.demand[month - 1]}{trouble}. You have "
            f"{shelf} and {position - stock} on order.{delivery} Your position is {position}.\n"
            f"Spent so far: {spent}.{last}"
        )

    def _verdict(self) -> str:
        yours, best = self.ledger.total, shelf_rules.best_play(self.demand).total
        level, top = shelf_rules.best_rule()
        score = (
            f"You spent {dollars(yours)}. The best policy spent {dollars(best)} on the same "
            f"customers, with no more foresight than you. Whenever the position is down to "
            f"about {level}, it orders up to about {top}, and it adjusts as the end nears."
        )
        if self.regret < 0.5:
            return f"{score}\nYour regret is nil: no way of ordering costs less on average."
        luck, regrets = best + self.regret - yours, self.monthly_regret()
        worst = int(np.argmax(regrets))
        order, position = self.orders[worst], self.ledger.positions[worst]
        better = shelf_rules.order_regrets(worst, position).argmin()
        return (
            f"{score}\nSkill: on average, your decisions add {dollars(self.regret)} to the cost. "
            f"That is your regret. Luck {'saved' if luck > 0 else 'cost'} you "
            f"{dollars(abs(luck))} against the best policy this time.\nYour dearest decision "
            f"({dollars(regrets[worst])}) was in month {worst + 1}: at a position of {position} "
            f"you {f'ordered {order}' if order else 'waited'}, when it was best to "
            f"{f'order {better}' if better else 'wait'}."
        )


def _through_each_month(opening: np.ndarray, demand: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A level that falls evenly through each month, with a corner where it crosses zero."""
    month = np.arange(len(opening))
    crossing = np.clip(opening / np.maximum(demand, 1), 0, 1)
    part = np.column_stack([np.zeros(len(month)), crossing, np.ones(len(month))])
    return (month[:, None] + part).ravel(), (opening[:, None] - part * demand[:, None]).ravel()


def _stock(ledger: Ledger) -> tuple[np.ndarray, np.ndarray]:
    return _through_each_month(ledger.closing + ledger.demand, ledger.demand)


def _month_axis(ax: Any, title: str) -> None:
    ax.set(title=title, xlabel="Months gone", xlim=(0, MONTHS), xticks=range(0, MONTHS + 1, 6))
    ax.axhline(0, color=GREY, linewidth=0.8)


def _board(scene: Scene) -> Callable[[Shelf], None]:
    ax = scene.axes()
    _month_axis(ax, "Your shelf, month by month")
    ax.set(ylabel="Jars", ylim=(-100, ROOM + 50))
    ax.axvspan(shelf_rules.TURNS, MONTHS, color="#F3F3F3", zorder=0)
    label(ax, (shelf_rules.TURNS + MONTHS) / 2, -75, "too late to order", GREY, ha="center")
    held, owed = scene.area(ax, SKY, 0.5, label="on hand"), scene.area(ax, RED, 0.7, label="owed")
    position = scene.line(ax, PURPLE, linestyle="--", label="inventory position")
    due = scene.bars(ax, ORANGE, label="due to arrive")
    stock, today = scene.line(ax), scene.dots(ax, BLUE, clip_on=False)
    ax.legend(loc="upper left", ncols=4, borderaxespad=0)

    def update(game: Shelf) -> None:
        ledger, orders = game.ledger, np.array(game.orders, int)
        time, level = _stock(ledger)
        stock.set_data(time, level)
        held.set_data(time, np.maximum(level, 0))
        owed.set_data(time, np.minimum(level, 0))
        position.set_data(*_through_each_month(ledger.positions[:-1] + orders, ledger.demand))
        today.set_data([len(orders)], [max(np.r_[shelf_rules.OPENING_STOCK, level][-1], -100)])
        arrival = np.arange(len(orders)) + LEAD_TIME
        due.set_data(arrival[-LEAD_TIME:], orders[-LEAD_TIME:], width=0.4)

    return update


def _debrief(scene: Scene) -> Callable[[Shelf], None]:
    shelves, bills = scene.axes(1, 2, width_ratios=[5, 3])
    _month_axis(shelves, "Two shelves, the same customers")
    shelves.set(ylabel="Jars on hand (below zero: owed)")
    (yours,) = shelves.plot([], [], color=ORANGE, label="you")
    (best,) = shelves.plot([], [], color=GREEN, linestyle="--", label="best policy")
    shelves.legend(loc="upper left", ncols=2, borderaxespad=0)
    bills.set(title="Where the money went", ylabel="Cost ($)", xlim=(-0.5, 2.7))
    bills.set(xticks=[0, 1], xticklabels=["You", "Best policy"])
    colors = {"holding": BLUE, "ordering": GREY, "shortage": RED}
    blocks = {name: scene.bars(bills, color, label=name) for name, color in colors.items()}
    bills.legend(loc="upper right", reverse=True, borderaxespad=0, handlelength=1)

    def update(game: Shelf) -> None:
        played, ideal = game.ledger, shelf_rules.best_play(game.demand)
        yours.set_data(*_stock(played))
        best.set_data(*_stock(ideal))
        levels = np.r_[yours.get_ydata(), best.get_ydata()]
        shelves.set_ylim(min(levels.min(), 0) - 10, levels.max() + 0.2 * np.ptp(levels))
        bottom = np.zeros(2)
        for name, block in blocks.items():
            costs = np.array([played.costs[name], ideal.costs[name]])
            block.set_data([0, 1], costs, bottom, width=0.7)
            bottom = bottom + costs
        bills.set_ylim(0, 1.05 * bottom.max())

    return update
