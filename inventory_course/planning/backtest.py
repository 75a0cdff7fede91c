"""Policies that were set on the earlier periods, tried on the later ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inventory_course.planning.history import cleaned, forecast
from inventory_course.planning.policies import choose_policies
from inventorylib.simulation import replay

FEWEST_PERIODS = 4


@dataclass(frozen=True)
class BackTest:
    """``results`` has a row an item. The arrays have a row for each held-out period."""

    start: int
    results: pd.DataFrame
    on_hand: np.ndarray
    short: np.ndarray


def back_test(
    demand: np.ndarray, terms: pd.DataFrame, start: int, per_year: float, measure: str, model: str
) -> BackTest:
    """Fit before period ``start``, hold the policies still, and count from ``start`` on.

    The earlier periods are replayed too, so that the shelf is not flattered by starting full.
    A delivery can only arrive between periods, so lead times are rounded up for this trial.
    """
    terms = terms.assign(lead_time=np.ceil(terms["lead_time"] - 1e-9))
    fitted = forecast(cleaned(demand[:start]), per_year)
    trial = choose_policies(fitted, terms, measure, model).assign(forecast=fitted.mean)
    on_hand, short = np.full((2, len(demand) - start, len(terms)), np.nan)
    achieved, cycles = np.full((2, len(terms)), np.nan)
    sold = np.nansum(demand[start:], axis=0)
    levels = {"order up to": ["order_up_to"], "reorder point": ["reorder_point", "quantity"]}
    for policy, names in levels.items():
        chosen = (trial["policy"] == policy).to_numpy()
        if chosen.any():
            run = replay(
                np.nan_to_num(demand[:, chosen]),
                lead_time=terms["lead_time"].to_numpy()[chosen],
                warm_up=start,
                **{name: trial[name].to_numpy()[chosen] for name in ["review_period", *names]},
            )
            on_hand[:, chosen], short[:, chosen] = run.tables.on_hand, run.tables.short
            achieved[chosen], cycles[chosen] = getattr(run, measure), run.cycles
    tested = (sold > 0) & ~np.isnan(achieved)
    weight = sold * terms["unit_cost"] if measure == "fill_rate" else np.maximum(cycles, 1)
    results = trial.assign(
        achieved=np.where(tested, achieved, np.nan), weight=np.where(tested, weight, 0)
    )
    return BackTest(start, results, on_hand, short)
