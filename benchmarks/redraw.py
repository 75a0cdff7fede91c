"""A slider move against building the same figure anew: ``python benchmarks/redraw.py [NAME ...]``.

A move is timed from setting a widget's value until the new PNG is in the image widget. The
baseline is what ``ipywidgets.interact`` would do with the same code: set the figure up, lay it
out, draw it and save it as a PNG of the same size. Both are medians of CPU time.
"""

import io
import itertools
import statistics
import sys
import time
from collections.abc import Callable

from inventory_course.widgets import Explorer
from inventory_course.widgets.style import styled
from tools.catalogue import catalogue


def median_ms(action: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return 1000 * statistics.median(times)


def move_ms(explorer: Explorer) -> float:
    """Move each control in turn to a setting near its start, and back."""
    explorer.widget()
    moves = []
    for name, control in explorer.controls.items():
        place = control.settings.index(control.start)
        moves += [(name, control.settings[place - 1 if place else 1]), (name, control.start)]
    turns = itertools.cycle(moves)

    def move() -> None:
        name, value = next(turns)
        explorer.inputs[name].value = value

    return median_ms(move, 24)


def anew_ms(make: Callable[[], Explorer]) -> float:
    def build() -> None:
        with styled():
            make().scene.figure.savefig(io.BytesIO(), format="png")

    return median_ms(build, 5)


def main() -> None:
    print("| Explorer | Slider move (ms) | Built anew (ms) | Times as fast |")
    print("|---|---:|---:|---:|")
    for name, make in catalogue(Explorer).items():
        if any(word in name for word in sys.argv[1:] or [""]):
            move, anew = move_ms(make()), anew_ms(make)
            print(f"| {name} | {move:.0f} | {anew:.0f} | {anew / move:.1f} |", flush=True)


if __name__ == "__main__":
    main()
