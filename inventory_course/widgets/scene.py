"""A figure whose still parts are drawn once, and whose moving parts are drawn over them."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Annotation
from numpy.typing import ArrayLike

from inventory_course.widgets import style
from inventory_course.widgets.pictures import pixels_of

AnyArtist = TypeVar("AnyArtist", bound=Artist)
AnyUpdate = TypeVar("AnyUpdate")
_ABOVE_STILL_PARTS = 100


class Area(PolyCollection):
    """A moving ``fill_between``."""

    def set_data(self, x: ArrayLike, top: ArrayLike, bottom: ArrayLike = 0.0) -> None:
        """Shade from ``bottom`` to ``top`` along ``x``."""
        x, top, bottom = np.broadcast_arrays(x, top, bottom)
        outline = np.column_stack([np.r_[x, x[::-1]], np.r_[top, bottom[::-1]]])
        self.set_verts([outline] if x.size else [])


class Bars(PolyCollection):
    """A moving bar chart, drawn as one artist."""

    def set_data(
        self, x: ArrayLike, height: ArrayLike, bottom: ArrayLike = 0.0, width: ArrayLike = 0.8
    ) -> None:
        """Stand a bar on ``bottom`` at each ``x``."""
        x, height, bottom, width = np.broadcast_arrays(np.atleast_1d(x), height, bottom, width)
        left, right, top = x - width / 2, x + width / 2, bottom + height
        corners = np.array([[left, bottom], [left, top], [right, top], [right, bottom]])
        self.set_verts(corners.transpose(2, 0, 1))  # type: ignore[arg-type]


class Rule(Line2D):
    """A moving line right across the axes, upright or level."""

    upright = True

    def move(self, position: float) -> None:
        """Put the line at ``position``."""
        across, at = [0, 1], [position, position]
        self.set_data(*((at, across) if self.upright else (across, at)))


class Label(Annotation):
    """Moving text, tied to a point of the data."""

    def move(self, x: float, y: float, text: str | None = None) -> None:
        """Tie the label to ``(x, y)``, and reword it if ``text`` is given."""
        self.xy = (x, y)
        if text is not None:
            self.set_text(text)


class Scene:
    """What an explorer draws on. Whatever an update changes must be made by a method here."""

    figure: Figure

    def __init__(self) -> None:
        self.moving_parts: list[Artist] = []
        self._background: Any = None

    def axes(self, rows: int = 1, columns: int = 1, **options: Any) -> Any:
        """Make the figure, as ``subplots`` does, and return its axes."""
        self.figure, axes = style.subplots(rows, columns, **options)
        return axes

    def moving(self, artist: AnyArtist) -> AnyArtist:
        """Declare that updates will change ``artist``, or that it must lie over such parts."""
        artist.set_animated(True)
        artist.set_in_layout(False)
        artist.set_zorder(artist.get_zorder() + _ABOVE_STILL_PARTS)
        self.moving_parts.append(artist)
        return artist

    def line(self, ax: Any, color: str = style.BLUE, **options: Any) -> Line2D:
        """A curve, for ``set_data(x, y)``."""
        return self.moving(ax.plot([], [], color=color, **options)[0])

    def dots(self, ax: Any, color: str = style.INK, **options: Any) -> Line2D:
        """Markers, for ``set_data([x], [y])``."""
        return self.line(ax, color, **{"marker": "o", "linestyle": "", "zorder": 2.5, **options})

    def area(self, ax: Any, color: str = style.BLUE, alpha: float = 0.3, **options: Any) -> Area:
        """A shaded region, for ``set_data(x, top, bottom=0)``."""
        area = Area([], facecolor=color, alpha=alpha, **{"linewidth": 0, **options})
        return self.moving(ax.add_collection(area, autolim=False))

    def bars(self, ax: Any, color: str = style.BLUE, **options: Any) -> Bars:
        """Bars, for ``set_data(x, height, bottom=0, width=0.8)``."""
        bars = Bars([], facecolor=color, **{"linewidth": 0, **options})
        return self.moving(ax.add_collection(bars, autolim=False))

    def vline(self, ax: Any, color: str = style.INK, **options: Any) -> Rule:
        """An upright line, for ``move(x)``."""
        rule = Rule([], [], color=color, **{"linewidth": 1.2, **options})
        rule.set_transform(ax.get_xaxis_transform())
        return self.moving(ax.add_artist(rule))

    def hline(self, ax: Any, color: str = style.INK, **options: Any) -> Rule:
        """A level line, for ``move(y)``."""
        rule = self.vline(ax, color, **options)
        rule.upright = False
        rule.set_transform(ax.get_yaxis_transform())
        return rule

    def label(
        self, ax: Any, text: str = "", color: str = style.INK, *, dx: float = 0, dy: float = 0,
        **options: Any,
    ) -> Label:  # fmt: skip
        """Text nudged by ``dx`` and ``dy`` points, for ``move(x, y, text=None)``."""
        options = {"color": color, "fontsize": 9, "clip_on": False, **options}
        label = Label(text, (0, 0), (dx, dy), textcoords="offset points", **options)
        return self.moving(ax.add_artist(label))

    def set_up(self, layout: Callable[["Scene"], AnyUpdate]) -> AnyUpdate:
        """Run ``layout`` in the course's style, fix the axes' limits, and return its update."""
        with style.styled():
            update = layout(self)
        for ax in self.figure.axes:
            ax.set_xlim(ax.get_xlim())
            ax.set_ylim(ax.get_ylim())
        return update

    def draw(self, parts: Iterable[Artist] | None = None) -> np.ndarray:
        """The pixels of the still parts, with ``parts`` or else all the moving parts on top."""
        canvas: Any = self.figure.canvas
        if self._background is None:
            with style.styled():
                canvas.draw()
            self.figure.set_layout_engine("none")
            self._background = canvas.copy_from_bbox(self.figure.bbox)
        canvas.restore_region(self._background)
        for part in sorted(self.moving_parts if parts is None else parts, key=Artist.get_zorder):
            self.figure.draw_artist(part)
        return pixels_of(self.figure)
