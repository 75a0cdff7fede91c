"""The controls for each class's rule, and for what holds for all the items."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import pandas as pd

from inventory_course.apps.planner import look
from inventory_course.planning import Rule
from inventory_course.planning.history import PERIOD_NAMES, count_per_year, in_periods
from inventory_course.planning.rules import USUAL

_POLICIES = {"Order up to (T, S)": "order up to", "Reorder point (Q, R)": "reorder point"}
# For each figure: its heading, the least and the most that make sense, and a step.
_FIGURES = {
    "service": ("Service target (%)", 1, 99.99, 0.5),
    "lead_time": ("Lead time (in\xa0days)", 0, 1000, 1),
    "order_cost": ("Cost of an order", 0, 1e9, 1),
    "holding_rate": ("Holding (%\xa0a\xa0year)", 1, 400, 1),
    "longest_cycle": ("Order at least every (days)", 1, 3650, 1),
}


class Settings:
    """Times are typed in days, so that they keep their meaning when the periods change."""

    def __init__(self, changed: Callable[[], None]) -> None:
        measures = {"fill rate": "fill_rate", "cycle service": "cycle_service"}
        models = {"normal, or gamma if skewed": "auto", "normal": "normal", "gamma": "gamma"}
        lengths = {"choose…": 0} | {name: count for count, name in PERIOD_NAMES.items()}
        self.measure = _dropdown("Service means", measures, 220)
        self.model = _dropdown("Demand is", models, 290)
        self.length = _dropdown("One period is a", lengths, 220)
        self.unit_cost = widgets.FloatText(1, description="One unit costs", **look.labelled(190))
        self.cells: dict[str, dict[str, widgets.Widget]] = {}
        grid = [widgets.HTML(text) for text in ["", *(f[0] for f in _FIGURES.values()), "Policy"]]
        for name, rule in USUAL.items():
            starts = [100 * rule.service, 7, rule.order_cost, 100 * rule.holding_rate, 91]
            self.cells[name] = {
                key: widgets.FloatText(start, step=figure[3], layout={"width": "auto"})
                for (key, figure), start in zip(_FIGURES.items(), starts, strict=True)
            }
            self.cells[name]["policy"] = _dropdown("", _POLICIES, 170)
            grid += [widgets.HTML(f"<b>Class {name}</b>"), *self.cells[name].values()]
        columns = {"grid_template_columns": "60px repeat(5, minmax(0, 115px)) 178px"}
        shared = (self.measure, self.model, self.length, self.unit_cost)
        self.box = widgets.VBox([widgets.GridBox(grid, layout=columns), look.row(*shared)])
        for control in [*shared, *(c for cells in self.cells.values() for c in cells.values())]:
            control.observe(lambda _: changed(), "value")
        self.suit(None, priced=False)

    def suit(self, demand: pd.DataFrame | None, *, priced: bool) -> None:
        """Ask only for what the files do not say."""
        undated = demand is not None and count_per_year(demand.index) is None
        self.length.layout.display = None if undated else "none"
        self.unit_cost.layout.display = "none" if priced else None

    def arguments(self, demand: pd.DataFrame, *, priced: bool) -> dict[str, Any]:
        """What ``make_plan`` is to be given."""
        per_year = count_per_year(demand.index) or self.length.value
        if not per_year:
            raise ValueError("The file's periods are not dates. Above, choose how long one is.")
        if not priced and self.unit_cost.value <= 0:
            raise ValueError("One unit must cost more than 0. Give a typical cost.")
        return {
            "rules": {name: self._rule(name, per_year) for name in self.cells},
            "measure": self.measure.value,
            "model": self.model.value,
            "periods_per_year": per_year,
            "unit_cost": None if priced else self.unit_cost.value,
        }

    def _rule(self, name: str, per_year: float) -> Rule:
        typed = {key: control.value for key, control in self.cells[name].items()}
        for key, (title, least, most, _) in _FIGURES.items():
            if not least <= typed[key] <= most:
                raise ValueError(
                    f"Class {name}: '{title}' is {typed[key]:g}. Give a figure from {least} to "
                    f"{most:,g}" + (", such as 95 for 95%." if "%" in title else ".")
                )
        return Rule(
            service=typed["service"] / 100,
            lead_time=in_periods(typed["lead_time"], 365, per_year),
            order_cost=typed["order_cost"],
            holding_rate=typed["holding_rate"] / 100,
            policy=typed["policy"],
            longest_cycle=in_periods(typed["longest_cycle"], 365, per_year),
        )


def _dropdown(label: str, options: dict[str, Any], width: int) -> widgets.Dropdown:
    return widgets.Dropdown(
        options=list(options.items()), description=label, **look.labelled(width)
    )
