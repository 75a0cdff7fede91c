"""How long each order takes, and how much of it is fit to sell."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

Draw = Callable[[Any], np.ndarray]  # from a shape to that many random values


@dataclass(frozen=True)
class Supplier:
    """The lead time and the yield are each fixed, or a function that draws them."""

    lead_time: Any
    supply_yield: Any = 1.0
    orders_cross: bool = False

    def lead_times(self, shape: Any) -> np.ndarray:
        """Lead times for orders to come. A negative draw counts as 0."""
        return np.maximum(_draw(self.lead_time, shape), 0)

    def yields(self, shape: Any) -> np.ndarray:
        """The good share of orders to come, held between 0 and 1."""
        return np.clip(_draw(self.supply_yield, shape), 0, 1)

    def may_change(self, drawn: Any, previous: Any, since_previous: Any) -> Any:
        """Whether an order takes its own lead time, or repeats that of the order before.

        To keep orders in sequence, a lead time may differ from the last by no more than the
        time between the two orders. The rule refuses a rise as it refuses a fall, so lead times
        keep their distribution. Merely holding back early orders would lengthen them.
        """
        return self.orders_cross | (abs(drawn - previous) <= since_previous)


def _draw(source: Any, shape: Any) -> np.ndarray:
    return source(shape) if callable(source) else np.broadcast_to(source, shape)
