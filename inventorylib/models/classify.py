"""ABC analysis: which few items hold most of the money."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import checked, finite, listed, non_negative, require
from ._result import Result, about


@dataclass(frozen=True)
class ABCAnalysis(Result):
    """Each field has one entry an item, in the order in which the items were given."""

    classes: np.ndarray = about("A, B or C")
    value: np.ndarray = about("unit cost × annual demand")
    rank: np.ndarray = about("1 for the item of highest value")
    share: np.ndarray = about("share of the total value")
    cumulative_share: np.ndarray = about("share of this item and all that rank above it")


@checked(unit_cost=listed(non_negative), annual_demand=listed(non_negative))
def abc_analysis(
    *,
    unit_cost: Any,
    annual_demand: Any,
    by: str = "items",
    cutoffs: tuple[float, float] | None = None,
) -> ABCAnalysis:
    """Rank items by the money that flows through them in a year, and cut the list in three.

    ``by="items"`` cuts after 20% and 50% of the items, and ``by="value"`` after 80% and 95% of
    the value; ``cutoffs`` sets other shares. An item that straddles a cut goes in the higher
    class, so the first is always an A. Ties keep their given order. An item of no value is a C.

    >>> abc_analysis(unit_cost=[1, 85, 4, 10], annual_demand=[1, 1, 1, 1], by="value").classes
    array(['C', 'A', 'C', 'B'], dtype='<U1')
    """
    usual = {"items": (0.2, 0.5), "value": (0.8, 0.95)}
    require(by in usual, 'by must be "items" or "value".')
    cuts = finite("cutoffs", usual[by] if cutoffs is None else cutoffs)
    require(
        np.shape(cuts) == (2,) and 0 < cuts[0] <= cuts[1] <= 1,
        "cutoffs must be two cumulative shares in rising order, such as (0.2, 0.5).",
    )
    value = unit_cost * annual_demand
    require(value.sum() > 0, "Every item has a value of 0. Check unit_cost and annual_demand.")

    order = np.argsort(-value, kind="stable")
    place = np.argsort(order)
    share = value / value.sum()
    cumulative = np.cumsum(share[order])[place]
    ahead = place / len(value) if by == "items" else cumulative - share
    cuts_passed = np.where(value > 0, np.searchsorted(cuts * (1 - 1e-12), ahead), 2)
    return ABCAnalysis(
        classes=np.array(["A", "B", "C"])[cuts_passed],
        value=value,
        rank=place + 1,
        share=share,
        cumulative_share=cumulative,
    )
