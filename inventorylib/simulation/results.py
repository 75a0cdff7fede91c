"""What a simulation reports."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from inventorylib.models._result import about, html_table
from inventorylib.simulation.estimates import Estimate, estimate_ratio, estimate_service
from inventorylib.simulation.records import Costs, Totals, Trace


class Estimates:
    """A record of estimates, which shows as a table in Jupyter."""

    periods: int

    def _repr_html_(self) -> str:
        record: Any = self
        rows = []
        for each in fields(record):
            if each.metadata:
                value = getattr(self, each.name)
                rows.append(
                    [each.name, value.mean, value.low, value.high, each.metadata["meaning"]]
                )
        note = f"<p>From {self.periods:,} periods. Low to high is a 95% confidence interval.</p>"
        return html_table(["", "mean", "low", "high", ""], rows) + note


@dataclass(frozen=True, kw_only=True)
class Simulation(Estimates):
    """How a policy fared."""

    cost: Estimate = about("holding + ordering + shortage, per unit of time")
    cost_of_holding: Estimate = about("paid on stock on hand")
    cost_of_ordering: Estimate = about("paid on each order")
    cost_of_shortage: Estimate = about("paid on units short, stockouts and time spent waiting")
    cycle_service: Estimate = about("α, share of cycles without a stockout")
    fill_rate: Estimate = about("β, share of demand met from the shelf")
    on_hand: Estimate = about("average units on the shelf")
    backorders: Estimate = about("average units owed to customers")
    net_stock: Estimate = about("on hand − backorders")
    orders: Estimate = about("orders per unit of time")
    periods: int
    trace: Trace = field(repr=False, compare=False)


def summarise(stretches: list[Totals], costs: Costs, trace: Trace) -> Simulation:
    """Turn the totals of stretches that are independent, or nearly so, into estimates."""
    totals = Totals(*map(np.concatenate, zip(*stretches, strict=True)))
    cycles = totals.cycles.sum()
    cycle_service = estimate_service(totals.stockouts, totals.cycles, cycles)
    if cycles == 0 and totals.short.sum() > 0:  # The one unfinished cycle has already failed.
        cycle_service = Estimate(0.0, 0.0, 1.0)
    return Simulation(
        **{name: estimate_ratio(x, totals.time) for name, x in costs.amounts(totals).items()},
        cycle_service=cycle_service,
        fill_rate=estimate_service(totals.short, totals.demand, cycles),
        periods=int(totals.time.sum()),
        trace=trace,
    )
