"""Still pictures: a PNG with alt text, shown once."""

import base64
import functools
import html
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ParamSpec

import numpy as np
from IPython.display import display
from matplotlib.figure import Figure
from PIL import Image

from inventory_course.widgets.style import DENSITY, styled, subplots

Arguments = ParamSpec("Arguments")
DARK_THEME = Path(__file__).with_name("dark_theme.css").read_text(encoding="utf-8")


@dataclass(frozen=True)
class Picture:
    """A finished plot, which shows itself when it is the last value of a cell."""

    png: bytes = field(repr=False)
    alt: str
    width: int  # in pixels of the page
    caption: str = ""

    @classmethod
    def of(cls, figure: Figure, alt: str) -> "Picture":
        """Draw ``figure``."""
        figure.canvas.draw()
        return cls.from_pixels(pixels_of(figure), alt)

    @classmethod
    def from_pixels(cls, pixels: np.ndarray, alt: str, caption: str = "") -> "Picture":
        """Pack rows of RGBA pixels."""
        file = io.BytesIO()
        Image.fromarray(pixels).convert("RGB").save(file, "PNG", compress_level=4)
        return cls(file.getvalue(), " ".join(alt.split()), pixels.shape[1] // DENSITY, caption)

    def bundle(self, wrapper: str = "<div>") -> tuple[dict[str, str], dict[str, Any]]:
        """The data and metadata of a notebook output, whose HTML opens with ``wrapper``.

        JupyterLab gives a bare PNG no alt text, so the HTML holds the picture too. The bare one
        is for viewers and exports that take no HTML.
        """
        encoded = base64.b64encode(self.png).decode("ascii")
        caption = f"<p>{as_text(self.caption)}</p>" if self.caption else ""
        data = {
            "text/html": (
                f'{wrapper}<img src="data:image/png;base64,{encoded}" '
                f'alt="{html.escape(self.alt)}" width="{self.width}" '
                f'class="inventory-picture" style="max-width:100%;height:auto">{caption}'
                f"<style>{DARK_THEME}</style></div>"
            ),
            "image/png": encoded,
            "text/plain": f"{self.alt} {self.caption}".strip(),
        }
        return data, {"image/png": {"width": self.width, "alt": self.alt}}

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        return self.bundle()


def as_text(text: str) -> str:
    """HTML that shows ``text`` as it is: a dollar sign in a span of its own starts no maths."""
    return html.escape(text).replace("$", "<span>$</span>").replace("\n", "<br>")


def pixels_of(figure: Figure) -> np.ndarray:
    """What is on the figure's canvas now, as rows of RGBA pixels. This is a view, not a copy."""
    return np.asarray(figure.canvas.buffer_rgba())  # type: ignore[attr-defined]


def picture(alt: str) -> Callable[[Callable[Arguments, Figure]], Callable[Arguments, Picture]]:
    """Turn a function that returns a figure into one that returns a styled ``Picture`` of it."""

    def decorate(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Picture]:
        @functools.wraps(draw)
        def make(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Picture:
            with styled():
                return Picture.of(draw(*args, **kwargs), alt)

        make.__dict__["makes"] = Picture
        return make

    return decorate


@contextmanager
def plot(alt: str, rows: int = 1, columns: int = 1, **options: Any) -> Iterator[Any]:
    """Axes in the course's style, shown with the alt text ``alt`` when the block ends.

    ::

        with plot("Cost falls steeply, then rises slowly") as ax:
            ax.plot(quantity, cost)
    """
    with styled():
        figure, axes = subplots(rows, columns, **options)
        yield axes
        display(Picture.of(figure, alt))
