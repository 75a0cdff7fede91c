"""Put a scene in the notebook: live where someone is there to move it, and still everywhere."""

import os
import struct
import uuid
import zlib
from collections.abc import Callable

import ipywidgets as widgets
import numpy as np
from IPython import get_ipython
from IPython.display import display

from inventory_course.widgets.colours import RED
from inventory_course.widgets.pictures import Picture, as_text
from inventory_course.widgets.style import DENSITY

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_RUN_IT = "To use the controls, run this cell."
_LOOK = """
.inventory-explorer .widget-label { text-align: left; }
.inventory-explorer .widget-readout { min-width: 52px; flex: 0 0 auto; }
.inventory-explorer .widget-html-content { line-height: 1.45; }
.inventory-alt { height: 1px; margin: 0 !important; overflow: hidden !important; opacity: 0; }
"""


def is_live() -> bool:
    """Whether a person at a front end asked for the running cell.

    Programs that run notebooks unattended (nbconvert, nbclient, nbgrader) tell the kernel that
    nobody can answer ``input()``. INVENTORY_EXPLORERS=live or =still overrides that sign.
    """
    if os.environ.get("NBGRADER_EXECUTION"):
        return False
    if (wanted := os.environ.get("INVENTORY_EXPLORERS")) in ("live", "still"):
        return wanted == "live"
    kernel = getattr(get_ipython(), "kernel", None)
    if not hasattr(kernel, "get_parent"):
        return False
    return bool(kernel.get_parent().get("content", {}).get("allow_stdin"))  # type: ignore[union-attr]


def show(still: Picture, build: Callable[[], widgets.Box]) -> None:
    """Show the widgets that ``build`` makes, if anyone is there, with ``still`` as their stand-in.

    JupyterLab prefers a widget to anything else in the same output, even when the widget's kernel
    is gone and all it can show is an error. So the stand-in is an output of its own, hidden by a
    style rule that only a working widget brings to the page.
    """
    if not is_live():
        _show_still(still, "<div>")
        return
    name = f"still-{uuid.uuid4().hex}"
    hide_still = f".{name}, .jp-OutputArea-child:has(.{name}) {{ display: none; }}"
    box = build().add_class("inventory-explorer")
    rules = widgets.HTML(f"<style>{_LOOK}{hide_still}</style>", layout={"display": "none"})
    box.children = (*box.children, rules)
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    display({WIDGET_VIEW: view, "text/plain": _RUN_IT}, raw=True)
    dead = f".jp-OutputArea-child:has(+ * .{name}) .jp-OutputArea-output:not(:has(*))"
    reword_error = (
        f"{dead} {{ font-size: 0; }} "
        f'{dead}::after {{ content: "{_RUN_IT}"; font-size: var(--jp-ui-font-size1); }}'
    )
    _show_still(still, f'<div class="{name}"><style>{reword_error}</style>')


def _show_still(still: Picture, wrapper: str) -> None:
    data, metadata = still.bundle(wrapper)
    display(data, metadata={**metadata, "explorer": True}, raw=True)


class Screen:
    """One image that is redrawn in place, and a read-out under it."""

    def __init__(self, pixels: np.ndarray, alt: str) -> None:
        height, width = pixels.shape[:2]
        self.width = f"{width // DENSITY}px"
        # With both sizes given, the page keeps room for the image while a new one loads.
        self.image = widgets.Image(
            value=quick_png(pixels),
            width=width // DENSITY,
            height=height // DENSITY,
            layout={"max_width": "100%", "height": "auto", "margin": "4px 0"},
        )
        # An image widget takes no alt text, so screen readers get it from the next line.
        self._alt = widgets.HTML(as_text(alt)).add_class("inventory-alt")
        self.readout = widgets.HTML(layout={"min_height": "42px", "flex": "1 1 0"})

    def draw(self, pixels: np.ndarray) -> None:
        """Replace the image."""
        self.image.value = quick_png(pixels)

    def say(self, sentence: str, *, warning: bool = False) -> None:
        """Replace the read-out."""
        look = f' style="border-left:4px solid {RED};padding-left:8px"' if warning else ""
        self.readout.value = f'<div role="status"{look}>{as_text(sentence)}</div>'

    def panel(self, controls: widgets.Widget, restart: widgets.Button) -> widgets.VBox:
        """The whole panel. The read-out comes last, so that its length never moves a control."""
        foot = widgets.HBox([self.readout, restart])
        layout = {"width": self.width, "max_width": "100%"}
        return widgets.VBox([controls, self.image, self._alt, foot], layout=layout)


def button(caption: str, action: Callable[[], object], **options: str) -> widgets.Button:
    """A button, as wide as its caption, that calls ``action``."""
    made = widgets.Button(description=caption, layout={"width": "auto", "flex": "none"}, **options)
    made.on_click(lambda _: action())
    return made


def quick_png(pixels: np.ndarray) -> bytes:
    """A PNG of RGBA pixels, packed for speed.

    Pillow tries several filters on every row, with no way to stop it, and that takes longer than
    all the rest of a redraw.
    """
    height, width = pixels.shape[:2]
    rows = np.zeros((height, 1 + 4 * width), dtype=np.uint8)  # a row opens with 0: no filter
    rows[:, 1:] = pixels.reshape(height, -1)
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
