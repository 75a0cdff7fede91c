"""A slider on which every setting can be reached exactly: by dragging, stepping or typing."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from inventory_course.checker.forms import FormError
from inventory_course.checker.typed import Wanted, read_typed
from inventory_course.widgets.screen import button

Complain = Callable[[str], object]
"""Tells the reader why what they typed was not taken as it stood."""


class SliderRow:
    """A slider over ``(caption, value)`` options, and a box between two buttons that step it.

    A number slider's own read-out can be typed in, but takes "2,000" for 2 and "95%" for 95.
    """

    def __init__(
        self,
        name: str,
        options: Sequence[tuple[str, Any]],
        start: Any,
        complain: Complain,
        step_captions: tuple[str, str] = ("−", "+"),
    ) -> None:
        self._name, self._complain = name, complain
        self.slider = widgets.SelectionSlider(
            options=options,
            value=start,
            description=name,
            tooltip=_span(options),
            style={"description_width": "initial"},
            layout={"width": "auto", "flex": "1 1 auto", "min_width": "0"},
        )
        self.box = widgets.Text(
            self._caption(),
            tooltip=name,
            continuous_update=False,
            layout={"width": "58px", "flex": "none"},
        ).add_class("inventory-value")
        down, up = step_captions
        self.down = button(down, lambda: self._step(-1), tooltip=f"{name}: one step down")
        self.up = button(up, lambda: self._step(1), tooltip=f"{name}: one step up")
        for stepper in (self.down, self.up):
            stepper.add_class("inventory-step")
        self.parts = [self.slider, self.down, self.box, self.up]
        self.slider.observe(lambda _: self._show_value(), "index")
        self.box.observe(lambda change: self._typed(change["new"]), "value")

    def offer(self, options: Sequence[tuple[str, Any]]) -> None:
        """Replace the options. If they differ, the slider goes to the first."""
        if tuple(options) != tuple(self.slider.options):
            self.slider.options, self.slider.tooltip = options, _span(options)

    def _caption(self) -> str:
        return str(self.slider.options[self.slider.index][0])

    def _step(self, places: int) -> None:
        self.slider.index = min(max(self.slider.index + places, 0), len(self.slider.options) - 1)

    def _show_value(self) -> None:
        self.box.value = self._caption()

    def _typed(self, text: str) -> None:
        if text == self._caption():
            return
        captions = [caption for caption, _ in self.slider.options]
        if text in captions:
            self.slider.index = captions.index(text)
        else:
            self._go_to_nearest(text, captions)
        self._show_value()

    def _go_to_nearest(self, text: str, captions: list[str]) -> None:
        values = [value for _, value in self.slider.options]
        advice = f"{self._name} goes from {self.slider.tooltip}"
        try:
            number = _number(text, captions[-1].endswith("%"), values)
        except (FormError, TypeError):  # A TypeError: the settings are words.
            self._complain(f"“{text}” could not be read. {advice}: type one of its settings.")
            return
        self.slider.value = min(values, key=lambda value: abs(value - number))
        if abs(self.slider.value - number) > 1e-9:
            self._complain(f"{advice}. The nearest setting to {text} is {self._caption()}.")


def _span(options: Sequence[tuple[str, Any]]) -> str:
    """The slider's tooltip, from which screen_reader.js also learns its two ends."""
    return f"{options[0][0]} to {options[-1][0]}"


def _number(text: str, is_percent: bool, values: list[float]) -> float:
    """What ``text`` means on this slider. On one of percentages, 95, 95% and 0.95 are the same."""
    wanted = Wanted("number", size=max(map(abs, values)))
    number = float(read_typed(text, wanted).value)
    is_in_points = is_percent and "%" not in text and abs(number) > wanted.size
    return number / 100 if is_in_points else number
