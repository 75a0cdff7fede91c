"""The look that every plot shares. It holds only inside ``styled()``, never globally."""

from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.text import Annotation

from inventory_course.widgets.colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY

WIDTH = 9.0  # inches: fills a notebook on a laptop, with JupyterLab's file browser open
HEIGHT = 3.2
PIXELS_PER_INCH = 96  # of the web page
DENSITY = 2  # picture pixels to each pixel of the page, for high-density screens

_STYLE = {
    "font.family": "DejaVu Sans",
    "font.size": 9.5,
    "text.color": INK,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY]),
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titlepad": 8,
    "axes.titley": 1.0,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "#EBEBEB",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "lines.linewidth": 1.8,
    "legend.frameon": False,
    "legend.fontsize": 9,
}


def styled() -> AbstractContextManager[None]:
    """A block in which Matplotlib draws in the course's style, whatever the user's own is."""
    return matplotlib.style.context(["default", _STYLE])


def subplots(
    rows: int = 1, columns: int = 1, *, height: float = HEIGHT, width: float = WIDTH, **options: Any
) -> tuple[Figure, Any]:
    """Like ``pyplot.subplots``, with sizes in inches, for a figure that pyplot never holds open."""
    figure = Figure(figsize=(width, height), dpi=PIXELS_PER_INCH * DENSITY, layout="constrained")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(rows, columns, **options)


def label(
    ax: Any, x: float, y: float, text: str, color: str = INK, *, dx: float = 0, dy: float = 0,
    **options: Any,
) -> Annotation:  # fmt: skip
    """Write ``text`` at a point of the data, nudged by ``dx`` and ``dy`` points."""
    options = {"annotation_clip": False, "color": color, "fontsize": 9, **options}
    return ax.annotate(text, (x, y), xytext=(dx, dy), textcoords="offset points", **options)


def thousands(*axes: Axis) -> None:
    """Write the ticks of each axis as 10,000."""
    for axis in axes:
        axis.set_major_formatter(lambda value, _: f"{value:,.0f}".replace("-", "−"))


def percent(*axes: Axis) -> None:
    """Write the ticks of each axis, which are fractions, as percentages."""
    for axis in axes:
        axis.set_major_formatter(
            lambda value, _: f"{round(100 * value, 8) + 0:g}%".replace("-", "−")
        )
