"""Reasons to look at an item before trusting its policy."""

import numpy as np
import pandas as pd

from inventory_course.planning.history import Forecast, one_offs, since_launch
from inventory_course.planning.policies import too_skewed_for_normal
from inventorylib.models import ratio

MEANINGS = {
    "no demand": "Nothing was sold, so no stock is planned.",
    "short": "Fewer than 12 periods of history, or fewer than twice the time that an order must "
    "cover. Borrow the figures of a similar item.",
    "sparse": "It sold in fewer than 6 periods, or in under a quarter of them (three quarters, for "
    "the normal model). Use longer periods, or decide by hand whether to stock it.",
    "skewed": "Large demands are likelier than the model allows. Change the normal model for the "
    "gamma; if it is the gamma already, look for bulk orders.",
    "outlier": "One period holds over half of all its demand. It was cut to the next largest "
    "for the fit. Find out whether it was real, and could come again.",
    "stopped": "It has not sold for much longer than usual. Is it out of stock, or discontinued?",
    "shifted": "Demand in the held-out periods was over 1.5 times the forecast, or under half of "
    "it, beyond what chance explains. Look for a season or a trend.",
    "missed": "The back-test fell more than 5 points short of the promised service.",
    "assumed cost": "It has no unit cost of its own, so its class and order size rest on a guess.",
}


def find_flags(
    demand: np.ndarray, fitted: Forecast, table: pd.DataFrame, trial: pd.DataFrame, start: int
) -> pd.DataFrame:
    """True or False for each item and flag."""
    demand = since_launch(demand)
    known, selling = (~np.isnan(demand)).sum(axis=0), (demand > 0).sum(axis=0)
    filled = np.nan_to_num(demand)
    normal = (table["model"] == "normal").to_numpy()
    cover = (table["review_period"].fillna(1) + table["lead_time"]).to_numpy()
    gamma_skew = 2 * ratio(fitted.sd, fitted.mean, 0)
    quiet = (~np.isnan(demand) & (np.cumsum(filled[::-1], axis=0)[::-1] == 0)).sum(axis=0)
    later, expected = (~np.isnan(demand[start:])).sum(axis=0), trial["forecast"].to_numpy()
    lately = ratio(filled[start:].sum(axis=0), later, np.nan)
    flags = {
        "short": known < np.maximum(12, 2 * cover),
        "sparse": (selling < np.minimum(6, known)) | (selling < np.where(normal, 3, 1) * known / 4),
        "skewed": np.where(
            normal, too_skewed_for_normal(fitted, cover), fitted.skew > gamma_skew + 2
        ),
        "outlier": one_offs(demand).any(axis=0),
        "stopped": (quiet >= 4) & (quiet > 4 * ratio(known - quiet, selling, np.inf)),
        "shifted": (expected > 0)
        & (abs(lately - expected) > expected / 2)
        & (abs(lately - expected) * np.sqrt(later) > 2 * fitted.sd),
        "missed": (trial["achieved"] < trial["promised"] - 0.05).to_numpy(),
        "assumed cost": table["assumed_cost"].to_numpy(),
    }
    found = {"no demand": selling == 0} | {name: on & (selling > 0) for name, on in flags.items()}
    return pd.DataFrame(found, index=table.index)
