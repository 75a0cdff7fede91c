"""From a sales file to a policy table, as the items grow: ``python benchmarks/planner.py``.

The sales are generated: 52 weeks of lumpy demand. Give a sales file and a cost file to time those
as well, with the heading of the cost column if it is not a usual one.
"""

import argparse
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inventory_course import planning

SIZES = (3_775, 37_750)
WEEKS = pd.date_range("2024-01-01", periods=52, freq="7D").strftime("%Y-%m-%d")


def generate(folder: Path, items: int, layout: str) -> tuple[Path, Path]:
    rng = np.random.default_rng(items)
    codes = pd.Index([f"{number:06}" for number in range(items)], name="item")
    rates = rng.lognormal(2, 1.5, (items, 1)) * rng.gamma(0.6, 1 / 0.6, (items, len(WEEKS)))
    table = pd.DataFrame(rng.poisson(rates), codes, WEEKS.rename("date"))
    sales, costs = folder / f"{layout}-{items}.csv", folder / f"costs-{items}.csv"
    (table.stack().rename("quantity") if layout == "long" else table).to_csv(sales)
    pd.DataFrame({"unit_cost": rng.lognormal(1, 1, items).round(2) + 0.01}, codes).to_csv(costs)
    return sales, costs


def seconds(work: Callable[[], Any]) -> float:
    """Processor time: the best of three."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(sales: Path, costs: Path, column: str | None = None) -> tuple[int, float, float, float]:
    """Items, seconds for pandas only to load the sales, and seconds and peak MB for the plan."""

    def plan() -> planning.Plan:
        items = planning.read_items(costs, unit_cost=column, annual_demand=False)
        return planning.make_plan(planning.read_demand(sales), items)

    load = pd.read_excel if sales.suffix.lower().startswith(".xls") else pd.read_csv
    baseline, whole = seconds(lambda: load(sales, dtype=str)), seconds(plan)
    tracemalloc.start()
    count = len(plan().table)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return count, baseline, whole, peak


def report(name: str, *arguments: Any) -> tuple[float, float]:
    count, baseline, whole, memory = measure(*arguments)
    print(f"| {name} | {count:,} | {whole:.2f} | {whole / baseline:.0f} | {memory:,.0f} |")
    return whole, memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("own", nargs="*", metavar="SALES COSTS [COST_COLUMN]")
    own = parser.parse_args().own
    if len(own) not in (0, 2, 3):
        parser.error("give both a sales file and a cost file")
    print("| Sales file | Items | CPU seconds | Times pandas' load alone | Peak MB allocated |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for layout in ("wide", "long"):
            small, large = (report(layout, *generate(Path(folder), n, layout)) for n in SIZES)
            time_grows, memory_grows = np.divide(large, small)
            print(f"| {layout}, growth | × 10 | × {time_grows:.1f} | | × {memory_grows:.1f} |")
    if own:
        report(Path(own[0]).name, Path(own[0]), Path(own[1]), *own[2:])


if __name__ == "__main__":
    main()
