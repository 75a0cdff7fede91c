"""The plan: classify, forecast, choose a policy, try it on held-out periods, and flag."""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from inventory_course.planning import inputs, saving
from inventory_course.planning.backtest import FEWEST_PERIODS, BackTest, back_test
from inventory_course.planning.flags import MEANINGS, find_flags
from inventory_course.planning.history import cleaned, count_per_year, forecast, period_name
from inventory_course.planning.policies import choose_policies
from inventory_course.planning.readers.errors import check_option, shown
from inventory_course.planning.rules import Rule, by_class
from inventory_course.planning.summary import explain_shortfall, fell_short, summarise
from inventorylib.models import positive, probability, ratio, require, single
from inventorylib.models.classify import abc_analysis

COLUMNS = {
    "class": "A, B or C, by unit cost × annual demand",
    "policy": "order up to: (T, S). reorder point: (Q, R), checked once a period",
    "review_period": "T: periods between looks at the inventory position",
    "order_up_to": "S: order enough to bring on hand + on order − backorders up to this",
    "reorder_point": "R: order when on hand + on order − backorders is this or less",
    "quantity": "Q: order as many lots of this size as lift the position above R",
    "safety_stock": "Net stock expected just before a delivery",
    "target": "The service asked for",
    "promised": "The service that the model expects of this policy",
    "achieved": "The service in the held-out periods, of a policy set without them",
    "flags": "Reasons to look before you trust the policy",
    "model": "The distribution assumed for demand",
    "forecast": "Demand in one period, by exponential smoothing",
    "forecast_error": "σ for one period: the RMSE of past forecasts",
    "lead_time": "L, in periods",
    "unit_cost": "c",
    "order_cost": "K",
    "holding_rate": "i, for a year",
    "annual_value": "Unit cost × average demand in a year",
    "stock_value": "Unit cost × the average stock expected",
    "orders_per_year": "At most; a review after no demand orders nothing",
    "period": "The length of one period",
    "measure": "What target, promised and achieved measure",
}
_TRIAL_COLUMNS = ["forecast", "promised", "achieved", "weight"]


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """``table`` has a row an item, ``summary`` a row a class, and ``notes`` the assumptions."""

    table: pd.DataFrame
    summary: pd.DataFrame
    notes: tuple[str, ...]
    _demand: pd.DataFrame = field(repr=False)
    _trial: BackTest | None = field(repr=False)
    _sources: list[str] = field(repr=False)

    def back_test(self, item: str) -> pd.DataFrame:
        """One item's demand, and in the held-out periods its closing stock and units short."""
        if item not in self.table.index:
            raise ValueError(f"The plan has no item {shown(item)}. Its table lists the codes.")
        on_hand, short = np.full((2, len(self._demand)), np.nan)
        if self._trial:
            column, start = self._demand.columns.get_loc(item), self._trial.start
            on_hand[start:] = self._trial.on_hand[:, column]
            short[start:] = self._trial.short[:, column]
        return pd.DataFrame({"demand": self._demand[item], "on_hand": on_hand, "short": short})

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write the table as .csv, or as .xlsx with the summary and the notes beside it."""
        about = [("source", note) for note in self._sources] + [("note", n) for n in self.notes]
        about += COLUMNS.items()
        about += [(f"flag: {name}", meaning) for name, meaning in MEANINGS.items()]
        return saving.save(Path(path), self.table, self.summary, about, overwrite)

    def __repr__(self) -> str:
        return "\n".join([self.summary.round(3).to_string(), *self.notes])


def make_plan(
    demand: pd.DataFrame,
    items: pd.DataFrame | None = None,
    *,
    rules: Rule | Mapping[str, Rule] | None = None,
    measure: Literal["fill_rate", "cycle_service"] = "fill_rate",
    model: Literal["auto", "normal", "gamma"] = "auto",
    periods_per_year: float | None = None,
    unit_cost: float | None = None,
    held_out: float = 0.25,
) -> Plan:
    """A policy for each column of ``demand``, with a back-test and flags.

    ``demand`` and ``items`` are as ``read_demand`` and ``read_items`` give them. ``rules`` is one
    ``Rule``, or a dict with one for each of the classes "A", "B" and "C". ``measure`` says what
    their service targets mean. ``model="auto"`` takes the gamma where demand is too skewed for the
    normal. ``periods_per_year`` is needed when the periods are not dates. ``unit_cost`` stands in
    where ``items`` has none.

    The back-test sets each policy without the last ``held_out`` share of the periods, and tries
    it on them. The policies in the table are then set afresh from the whole history.
    """
    check_option("measure", str(measure), "fill_rate", "cycle_service")
    check_option("model", str(model), "auto", "normal", "gamma")
    notes: list[str] = []
    values = inputs.demand_array(demand, notes)
    per_year = count_per_year(demand.index) if periods_per_year is None else periods_per_year
    require(per_year is not None, "The periods are not dates. Give periods_per_year: 52 for weeks.")
    per_year = single(positive)("periods_per_year", per_year)
    history, facts = cleaned(values), inputs.item_facts(demand.columns, items, unit_cost, notes)
    annual = per_year * ratio(np.nansum(history, axis=0), (~np.isnan(history)).sum(axis=0), 0)
    abc = abc_analysis(unit_cost=facts["unit_cost"].to_numpy(), annual_demand=annual, by="value")
    terms = _terms(by_class(rules), abc.classes, facts, per_year, notes)
    terms["whole_units"] = (np.nan_to_num(values) % 1 == 0).all(axis=0)

    start = len(values) - round(len(values) * single(probability)("held_out", held_out))
    trial, results = None, pd.DataFrame(np.nan, terms.index, _TRIAL_COLUMNS)
    if min(start, len(values) - start) >= FEWEST_PERIODS:
        trial = back_test(values, terms, start, per_year, measure, model)
        results = trial.results
    notes.insert(0, _describe_method(demand.index, per_year, start if trial else None, results))

    fitted = forecast(history, per_year)
    chosen = choose_policies(fitted, terms, measure, model)
    if measure == "fill_rate" and (below := int((chosen["safety_stock"] <= -1).sum())):
        notes.append(
            f"Safety stock is negative for {below:,} of the items: they meet the target although "
            "they often run out just before a delivery. A cycle service target prevents that."
        )
    table = chosen.join(terms.drop(columns="policy")).assign(
        target=terms["service"],
        achieved=results["achieved"],
        forecast=fitted.mean,
        forecast_error=fitted.sd,
        annual_value=abc.value,
        stock_value=chosen["average_stock"].clip(lower=0).fillna(0) * terms["unit_cost"],
        orders_per_year=chosen["orders_per_period"].fillna(0) * per_year,
        period=period_name(per_year),
        measure=measure.replace("_", " "),
    )
    raised = find_flags(values, fitted, table, results, start)
    table["flags"] = [", ".join(raised.columns[row]) for row in raised.to_numpy()]
    table = table[list(COLUMNS)].rename_axis("item")
    summary = summarise(table, results)
    if trial and fell_short(summary):
        notes.insert(1, explain_shortfall(values, trial, terms["unit_cost"]))
    for position, name in enumerate(n for n in ("name", "description") if n in facts):
        table.insert(position, name, facts[name].fillna(""))
    table = table.iloc[np.argsort(abc.rank)]
    sources = [
        note for each in (demand, items) for note in getattr(each, "attrs", {}).get("notes", ())
    ]
    return Plan(table, summary, tuple(notes), demand.copy(), trial, sources)


def _terms(
    rules: dict[str, Rule],
    classes: np.ndarray,
    facts: pd.DataFrame,
    per_year: float,
    notes: list[str],
) -> pd.DataFrame:
    """Each item's own copy of its class's rule, with its costs."""
    terms = pd.DataFrame([asdict(rule) for rule in rules.values()], index=list(rules))
    terms["longest_cycle"] = terms["longest_cycle"].astype(float).fillna(per_year / 4)
    terms = terms.loc[classes].rename_axis("class").reset_index().set_axis(facts.index)
    return terms.assign(
        lead_time=inputs.own_lead_times(facts, per_year, notes).fillna(terms["lead_time"]),
        unit_cost=facts["unit_cost"],
        assumed_cost=facts["assumed_cost"],
        holding_cost=facts["unit_cost"] * terms["holding_rate"] / per_year,
    )


def _describe_method(
    periods: pd.Index, per_year: float, start: int | None, results: pd.DataFrame
) -> str:
    name = period_name(per_year)
    used = f"The policies are set from {len(periods):,} {name}s, and assume that customers wait."
    if start is None:
        return f"{used} That is too few to hold some out, so there is no back-test."
    return (
        f"{used} The back-test set them from the first {start:,} and tried them on the last "
        f"{len(periods) - start:,}, for the {results['achieved'].count():,} of {len(results):,} "
        "items that sold in both."
    )
