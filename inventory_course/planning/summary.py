"""A plan in a few lines: the totals of each class, and why a back-test fell short."""

import numpy as np
import pandas as pd

from inventory_course.planning.backtest import BackTest
from inventory_course.planning.readers.errors import listed

_NEAR_ENOUGH = 0.02
_PLAIN_RISE = 1.15


def summarise(table: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """Fill rates are averaged by the value of the demand, and cycle service by cycles."""
    weight = results["weight"].fillna(0)
    totals, services = ["annual_value", "stock_value", "orders_per_year"], ["promised", "achieved"]
    sums = table[totals].assign(
        promised=results["promised"] * weight,
        achieved=results["achieved"] * weight,
        flagged=table["flags"] != "",
        items=1,
        weight=weight,
    )
    summary = pd.concat([sums.groupby(table["class"]).sum(), sums.sum().to_frame("All").T])
    summary = summary.astype(float).astype({"items": int, "flagged": int}).rename_axis("class")
    summary[services] = summary[services].div(summary["weight"], axis=0)
    return summary[["items", *totals, *services, "flagged"]]


def fell_short(summary: pd.DataFrame) -> bool:
    """Whether the back-test of all the items together missed its promise."""
    return bool(summary.at["All", "achieved"] < summary.at["All", "promised"] - _NEAR_ENOUGH)


def explain_shortfall(demand: np.ndarray, trial: BackTest, unit_cost: pd.Series) -> str:
    """Tell a rise in all demand, which needs a forecast, from surprises in a few items."""
    results = trial.results.dropna(subset="achieved")
    forecast = trial.results["forecast"].to_numpy()
    stocked = forecast > 0
    later, cost = demand[trial.start :, stocked], unit_cost.to_numpy()[stocked]
    expected = np.where(np.isnan(later), 0, forecast[stocked])
    rise = np.nansum(later * cost) / (expected * cost).sum()
    gaps = ((results["promised"] - results["achieved"]) * results["weight"]).clip(lower=0)
    gaps = gaps.sort_values(ascending=False)
    worst = int((gaps.cumsum() < gaps.sum() / 2).sum()) + 1
    named = listed(gaps.index[: min(worst, 3)])
    cause = (
        f"Demand in the held-out periods was {rise - 1:.0%} above the forecast, by value. If that "
        "is a season, these policies will be too low before each peak and too high after it: plan "
        "from the rows of last year that match the months ahead."
        if rise > _PLAIN_RISE
        else "Demand as a whole was not far above the forecast, so look for bulk orders, "
        "promotions and new items."
    )
    return (
        f"The back-test fell short. {cause} At least half of the shortfall is in {worst:,} of the "
        f"{len(results):,} items tried, and the most in {named}."
    )
