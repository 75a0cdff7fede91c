"""The ordering rule, which is the same whichever clock the simulation runs on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Policy:
    """Order when the position is at or below the reorder point: in lots, or up to a level.

    Each field is a number, or an array with one value an item. A review period of None is
    continuous review, and a reorder point of None orders at every review.
    """

    reorder_point: Any = None
    quantity: Any = None
    order_up_to: Any = None
    review_period: Any = None

    @cached_property
    def top(self) -> Any:
        """The highest position that an order can bring about."""
        return self.order_up_to if self.quantity is None else self.reorder_point + self.quantity

    @cached_property
    def rounding(self) -> Any:
        """Amounts smaller than this are floating-point error, and not stock."""
        return 1e-9 * (1 + abs(self.top) + (0 if self.quantity is None else self.quantity))

    @cached_property
    def trigger(self) -> Any:
        """The reorder point, with room for rounding."""
        if self.reorder_point is None:
            return self.order_up_to - self.rounding
        return self.reorder_point + self.rounding

    def order_size(self, position: Any) -> Any:
        """How much to order at this inventory position, which may be nothing."""
        if self.quantity is None:
            wanted = self.order_up_to - position
        else:
            wanted = ((self.trigger - position) // self.quantity + 1) * self.quantity
        return wanted * (position <= self.trigger)

    @property
    def changes(self) -> bool:
        """Whether a field has one row a period."""
        return 2 in map(np.ndim, (self.reorder_point, self.quantity, self.order_up_to))

    def in_period(self, period: int) -> "Policy":
        """The rule for one period. The last row stays in force."""
        levels = self.reorder_point, self.quantity, self.order_up_to
        now = [x[min(period, len(x) - 1)] if np.ndim(x) == 2 else x for x in levels]
        return Policy(now[0], now[1], now[2], self.review_period)
