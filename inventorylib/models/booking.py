"""Two-fare revenue management: the newsvendor, with seats kept back in place of stock."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import Number, checked, non_negative, positive, require
from ._result import Result, about
from ._scipy import as_demand
from .demand import Demand
from .single_period import newsvendor

_checked = checked(
    full_fare_demand=as_demand,
    capacity=positive,
    full_fare=positive,
    discount_fare=positive,
    discount_demand=non_negative,
    protection_level=non_negative,
)


@dataclass(frozen=True)
class Booking(Result):
    """A split of the seats between two fares, and what it brings on average."""

    protection_level: Number = about("seats kept for full-fare passengers")
    booking_limit: Number = about("most seats to sell at the discount")
    revenue: Number = about("expected revenue from both fares")
    empty_seats: Number = about("expected seats that fly empty")
    turned_away: Number = about("expected full-fare passengers refused")


@_checked
def booking_limit(
    full_fare_demand: Demand | Any,
    *,
    capacity: Number,
    full_fare: Number,
    discount_fare: Number,
    discount_demand: Number | None = None,
) -> Booking:
    """Protect the smallest y with F(y) ≥ 1 − discount_fare / full_fare, up to ``capacity``.

    Discount passengers book first. They take every seat offered, or at most ``discount_demand``
    seats if you give that number. It changes the revenue, and not the best limit.

    >>> from inventorylib import Normal
    >>> booking_limit(Normal(100, 0), capacity=182, full_fare=150, discount_fare=90).booking_limit
    82.0
    """
    require(
        discount_fare < full_fare,
        "discount_fare ({low:g}) must be below full_fare ({high:g}). Are they swapped?",
        low=discount_fare,
        high=full_fare,
    )
    kept = newsvendor(full_fare_demand, underage=full_fare - discount_fare, overage=discount_fare)
    return evaluate_booking(
        full_fare_demand,
        protection_level=np.minimum(kept.quantity, capacity),
        capacity=capacity,
        full_fare=full_fare,
        discount_fare=discount_fare,
        discount_demand=discount_demand,
    )


@_checked
def evaluate_booking(
    full_fare_demand: Demand | Any,
    *,
    protection_level: Number,
    capacity: Number,
    full_fare: Number,
    discount_fare: Number,
    discount_demand: Number | None = None,
) -> Booking:
    """What any protection level brings. The other arguments are those of ``booking_limit``.

    >>> from inventorylib import Normal
    >>> evaluate_booking(Normal(100, 0), protection_level=0, capacity=182, full_fare=150,
    ...                  discount_fare=90).revenue
    16380.0
    """
    limit = capacity - protection_level
    require(limit >= 0, "protection_level is above capacity. Protect at most {c:g}.", c=capacity)
    discount_sales = limit if discount_demand is None else np.minimum(limit, discount_demand)
    seats_left = capacity - discount_sales
    turned_away = full_fare_demand.loss(seats_left)
    full_sales = full_fare_demand.mean - turned_away
    return Booking(
        protection_level=protection_level,
        booking_limit=limit,
        revenue=discount_fare * discount_sales + full_fare * full_sales,
        empty_seats=np.maximum(seats_left - full_sales, 0),
        turned_away=turned_away,
    )
