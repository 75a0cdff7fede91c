"""The panel that a scene is shown in: an image that is redrawn in place, and a read-out."""

import html
import struct
import zlib
from collections.abc import Callable
from pathlib import Path

import ipywidgets as widgets
import numpy as np

from inventory_course.widgets.colours import RED
from inventory_course.widgets.pictures import DARK_THEME, as_text
from inventory_course.widgets.style import DENSITY

_LOOK = """
.inventory-explorer .widget-label { text-align: left; }
.inventory-explorer .widget-readout { display: none; }
.inventory-explorer .widget-slider { margin-right: 6px; }
.inventory-explorer .inventory-whole-row { grid-column: 1 / -1; }
.inventory-explorer .inventory-value { margin: 2px 0; }
.inventory-explorer .inventory-value input[type="text"] { padding: 0; text-align: center; }
.inventory-explorer .inventory-step { min-width: 24px; margin: 2px 0; padding: 0 6px; }
.inventory-explorer .widget-html-content { line-height: 1.45; }
.inventory-alt { height: 1px; margin: 0 !important; overflow: hidden !important; opacity: 0; }
"""
_SCREEN_READER = Path(__file__).with_name("screen_reader.js").read_text(encoding="utf-8")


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
        ).add_class("inventory-picture")
        # An image widget takes no alt text, so screen readers get it from the next line.
        self._alt = widgets.HTML(as_text(alt)).add_class("inventory-alt")
        self.readout = widgets.HTML(layout={"min_height": "42px", "flex": "1 1 0"})
        self.readout.add_class("inventory-readout")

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
        rules = f'<style onload="{html.escape(_SCREEN_READER)}">{_LOOK}{DARK_THEME}</style>'
        unseen = widgets.HTML(rules, layout={"display": "none"})
        rows = [controls, self.image, self._alt, unseen, foot]
        return widgets.VBox(rows, layout=layout).add_class("inventory-explorer")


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
