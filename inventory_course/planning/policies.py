"""Each item's policy from its forecast: (T, S) or (Q, R), under normal or gamma demand."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from inventory_course.planning.history import Forecast
from inventorylib.models.demand import Demand, Gamma, Normal
from inventorylib.models.economic_order import economic_quantity
from inventorylib.models.scaling import demand_over
from inventorylib.models.service import short_per_cycle

MOST_SPREAD = 1 / 3  # Past this sd/mean, the normal curve spills below zero.
MOST_SKEW = 1
_LEVELS = ["review_period", "order_up_to", "reorder_point", "quantity"]
_OUTCOMES = ["safety_stock", "average_stock", "orders_per_period", "promised"]

Curve = Callable[[np.ndarray, np.ndarray], Demand]


def too_skewed_for_normal(demand: Forecast, periods: np.ndarray) -> np.ndarray:
    """Whether demand over ``periods`` is far from a bell. Adding periods up makes it less so."""
    root = np.sqrt(periods)
    return (demand.sd > MOST_SPREAD * demand.mean * root) | (demand.skew > MOST_SKEW * root)


def choose_policies(
    demand: Forecast, terms: pd.DataFrame, measure: str, model: str
) -> pd.DataFrame:
    """One row an item. ``terms`` holds each item's rule, holding cost and ``whole_units``."""
    mean = np.where(demand.mean > 0, demand.mean, 1.0)  # An idle item is set to nothing below.
    holding = terms["holding_cost"].to_numpy()
    cycle = economic_quantity(mean, terms["order_cost"].to_numpy(), holding) / mean
    cycle = np.clip(cycle, 1, np.maximum(terms["longest_cycle"].to_numpy(), 1))
    # An item that would be reordered at almost every check is simply ordered at every one.
    always_checked = (terms["policy"] == "reorder point").to_numpy()
    by_quantity = always_checked & (cycle >= 2)
    review = np.floor(np.minimum(cycle + 0.5, terms["longest_cycle"]))
    review = np.where(always_checked | (review < 1), 1, review)
    skewed = too_skewed_for_normal(demand, review + terms["lead_time"].to_numpy())
    gamma = (skewed if model == "auto" else model == "gamma") & (demand.sd > 1e-6 * mean)
    items = terms.assign(mean=mean, sd=demand.sd, review_period=review, gamma=gamma)
    items["quantity"] = _round_up(cycle * mean, terms["whole_units"].to_numpy())
    groups = []
    for (in_lots, is_gamma), group in items.groupby([by_quantity, gamma], sort=False):
        set_levels = _reorder_points if in_lots else _order_up_to
        groups.append(set_levels(group, Gamma if is_gamma else Normal, measure))
    table = pd.concat(groups).reindex(terms.index, columns=["policy", *_LEVELS, *_OUTCOMES])
    table["model"] = np.where(gamma, "gamma", "normal")
    idle = demand.mean <= 0
    table.loc[idle, _LEVELS + _OUTCOMES] = np.nan
    table.loc[idle, ["policy", "model"]] = "do not stock", ""
    return table


def _order_up_to(items: pd.DataFrame, curve: Curve, measure: str) -> pd.DataFrame:
    """(T, S): S covers T + L, and the fill rate leaves out what was short when the cycle began."""
    mean, review, lead = (items[name].to_numpy() for name in ("mean", "review_period", "lead_time"))
    spans = (demand_over(mean=mean, sd=items["sd"], periods=n) for n in (lead, review + lead))
    at_start, at_end = (curve(np.maximum(d.mean.round(9), 1e-12), d.sd) for d in spans)

    def fill_rate(level: np.ndarray) -> np.ndarray:
        return 1 - (at_end._loss(level) - at_start._loss(level)) / (mean * review)

    service = fill_rate if measure == "fill_rate" else at_end._cdf
    level = _lowest_level(service, items, at_end)
    safety_stock = level - at_end.mean
    return items.assign(
        policy="order up to",
        order_up_to=level,
        quantity=np.nan,
        safety_stock=safety_stock,
        average_stock=mean * review / 2 + safety_stock + at_end._loss(level) / 2,
        orders_per_period=1 / review,
        promised=service(level),
    )


def _reorder_points(items: pd.DataFrame, curve: Curve, measure: str) -> pd.DataFrame:
    """(Q, R), checked once a period: R covers the lead time and the undershoot U below R.

    With D for a period's demand, E[U] = E[D²]/2E[D] and E[U²] = E[D³]/3E[D].
    """
    mean, sd, quantity = (items[name].to_numpy() for name in ("mean", "sd", "quantity"))
    skew = np.where(items["gamma"], 2 * sd / mean, 0)
    undershoot = (mean**2 + sd**2) / (2 * mean)
    variance = (mean**3 + 3 * mean * sd**2 + skew * sd**3) / (3 * mean) - undershoot**2
    waiting = demand_over(mean=mean, sd=sd, periods=items["lead_time"])
    exposed = curve(waiting.mean + undershoot, np.sqrt(waiting.sd**2 + np.maximum(variance, 0)))

    def fill_rate(level: np.ndarray) -> np.ndarray:
        return 1 - short_per_cycle(exposed, level, quantity, exact=True) / quantity

    service = fill_rate if measure == "fill_rate" else exposed._cdf
    level = _lowest_level(service, items, exposed)
    return items.assign(
        policy="reorder point",
        reorder_point=level,
        safety_stock=level - exposed.mean,
        average_stock=level + quantity / 2 - waiting.mean - mean / 2,
        orders_per_period=mean / quantity,
        promised=service(level),
    )


def _lowest_level(service: Callable, items: pd.DataFrame, demand: Demand) -> np.ndarray:
    """By bisection, the lowest level from 0 that meets the target, in units or hundredths."""
    target, step = items["service"].to_numpy(), np.where(items["whole_units"], 1, 0.01)
    fails, meets = np.full(len(items), -1.0), np.ceil((demand.mean + 3 * demand.sd) / step)
    while (short := service(meets * step) < target).any():
        fails, meets = np.where(short, meets, fails), np.where(short, 4 * meets, meets)
    for _ in range(int(np.log2((meets - fails).max())) + 1):
        middle = np.ceil((fails + meets) / 2)
        enough = service(middle * step) >= target
        fails, meets = np.where(enough, fails, middle), np.where(enough, middle, meets)
    return np.round(meets * step, 2)


def _round_up(amount: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.where(whole, np.ceil(amount - 1e-9), np.ceil(amount * 100 - 1e-9) / 100)
