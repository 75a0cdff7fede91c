"""How long each order takes, and how much of it is fit to sell."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from inventorylib.models._solve import where
from inventorylib.models.demand import Demand

RAREST = 1e-8  # A lead time with less than this chance of being exceeded is not drawn.


class RandomLeadTimes:
    """The lead times of successive orders, for one shelf or for an array of them.

    Each is the quantile that belongs to a normal score. To keep orders in sequence, the score
    moves less when the last order is recent, and a move that would change the lead time by more
    than the time between the two orders is refused. A rise is refused just as a fall is, so lead
    times keep their distribution. Merely holding back early orders would lengthen them.
    """

    def __init__(
        self, distribution: Demand, unit: float, orders_cross: bool, rng: np.random.Generator
    ) -> None:
        self.distribution, self.unit = distribution, unit  # A draw of 1 is `unit` periods.
        self.orders_cross, self.rng = orders_cross, rng
        self.longest = self._quantile(np.inf)
        self.last: Any = 0.0, 0.0, -np.inf  # score, lead time, and when it was ordered

    def __call__(self, now: float, ordering: Any) -> Any:
        """The lead time of an order placed now, on the shelves that are ``ordering``."""
        score, lead_time, ordered_at = self.last
        room = np.inf if self.orders_cross else now - ordered_at
        fresh = np.minimum(room / (1.5 * self.distribution.sd * self.unit), 1)
        shock = self.rng.standard_normal(getattr(ordering, "shape", None))
        new_score = np.sqrt(1 - fresh**2) * score + fresh * shock
        drawn = self._quantile(new_score)
        moves = ordering & (abs(drawn - lead_time) <= room)
        self.last = (
            where(moves, new_score, score),
            where(moves, drawn, lead_time),
            where(ordering, now, ordered_at),
        )
        return self.last[1]

    def _quantile(self, score: Any) -> Any:
        chance = np.minimum(ndtr(score), 1 - RAREST)
        return np.maximum(self.distribution._quantile(chance), 0) * self.unit


@dataclass(frozen=True)
class Supplier:
    """The lead time is fixed or ``RandomLeadTimes``. The yield is fixed, or drawn by a function."""

    lead_time: Any
    supply_yield: Any = 1.0

    def lead_time_of(self, now: float, ordering: Any = True) -> Any:
        """The lead time of an order placed now."""
        return self.lead_time(now, ordering) if callable(self.lead_time) else self.lead_time

    @property
    def longest(self) -> float:
        """No order takes longer than this."""
        return self.lead_time.longest if callable(self.lead_time) else np.max(self.lead_time)

    def good_part(self, size: Any) -> Any:
        """How much of an order can be sold. A yield is held between 0 and 1."""
        if callable(self.supply_yield):
            return size * np.minimum(np.maximum(self.supply_yield(np.shape(size)), 0), 1)
        return size * self.supply_yield
