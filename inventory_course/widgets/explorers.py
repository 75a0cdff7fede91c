"""An explorer: controls, a scene that is set up once, and an update that moves its parts."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets
import numpy as np

from inventory_course.widgets.controls import Control
from inventory_course.widgets.live import show
from inventory_course.widgets.pictures import Picture
from inventory_course.widgets.scene import Scene
from inventory_course.widgets.screen import Screen, button

MOST_IN_HALF_A_ROW = 100  # settings: a slider with more gets a whole row, and a pixel for each

Update = Callable[..., str]
"""Takes each control's value by name, moves the scene's parts, and returns the read-out."""


class Explorer:
    """A picture with controls, which shows itself when it is the last value of a cell."""

    def __init__(
        self, set_up: Callable[[Scene], Update], alt: str, controls: Mapping[str, Control]
    ) -> None:
        self.alt = " ".join(alt.split())
        self.controls = dict(controls)
        self.values: dict[str, Any] = {}
        self.inputs: dict[str, widgets.Widget] = {}
        self.screen: Screen | None = None
        self.scene = Scene()
        self._update = self.scene.set_up(set_up)
        self.reset()

    def set(self, **values: Any) -> "Explorer":
        """Move the named controls, and return the explorer."""
        if unknown := values.keys() - self.controls.keys():
            raise TypeError(
                f"This explorer has no control called {min(unknown)!r}. "
                f"Its controls are {', '.join(self.controls)}."
            )
        for name, value in values.items():
            if value not in (settings := self.controls[name].settings):
                raise ValueError(
                    f"{name}={value!r} is not a setting of that control. "
                    f"Its {len(settings)} settings run from {settings[0]!r} to {settings[-1]!r}."
                )
        self.values.update(values)
        try:
            self.sentence, self.solved = self._update(**self.values), True
        except ValueError as error:
            self.sentence, self.solved = str(error), False
        for name in values.keys() & self.inputs.keys():
            self.inputs[name].value = values[name]
        self._refresh()
        return self

    def reset(self) -> "Explorer":
        """Put every control back where it started."""
        return self.set(**{name: control.start for name, control in self.controls.items()})

    def pixels(self) -> np.ndarray:
        """The picture now. A setting with no solution leaves out all the moving parts."""
        return self.scene.draw(None if self.solved else [])

    def still(self) -> Picture:
        """The picture now, with its read-out as the caption."""
        return Picture.from_pixels(self.pixels(), self.alt, self.sentence)

    def widget(self) -> widgets.VBox:
        """The live controls, picture and read-out."""
        if self.screen is None:
            self._panel = self._control_panel()
            self.screen = Screen(self.pixels(), self.alt)
            self.screen.say(self.sentence, warning=not self.solved)
        return self.screen.panel(self._panel, button("Reset", self.reset))

    def _control_panel(self) -> widgets.GridBox:
        rows = []
        for name, control in self.controls.items():
            holder, *others = control.build(self._complain)
            self.inputs[name] = holder
            holder.value = self.values[name]
            # The front end holds back a slider's next value until this call has returned, and
            # then sends only the latest. So a drag never leaves a queue of stale redraws.
            holder.observe(functools.partial(self._moved, name), "value")
            rows.append(widgets.HBox([holder, *others]))
            if len(control.settings) > MOST_IN_HALF_A_ROW:
                rows[-1].add_class("inventory-whole-row")
        columns = "repeat(auto-fit, minmax(min(400px, 100%), 1fr))"
        layout = {"grid_template_columns": columns, "grid_gap": "0 24px"}
        return widgets.GridBox(rows, layout=layout)

    def _moved(self, name: str, change: dict[str, Any]) -> None:
        if change["new"] != self.values[name]:
            self.set(**{name: change["new"]})

    def _complain(self, trouble: str) -> None:
        if self.screen is not None:
            self.screen.say(f"{trouble}\n{self.sentence}", warning=True)

    def _refresh(self) -> None:
        if self.screen is not None:
            self.screen.draw(self.pixels())
            self.screen.say(self.sentence, warning=not self.solved)

    def _ipython_display_(self) -> None:
        show(self.still(), self.widget)


def explorer(
    alt: str, /, **controls: Control
) -> Callable[[Callable[..., Update]], Callable[..., Explorer]]:
    """Turn ``set_up(scene, ...) -> update`` into a function that returns a new ``Explorer``."""

    def decorate(set_up: Callable[..., Update]) -> Callable[..., Explorer]:
        @functools.wraps(set_up)
        def make(*args: Any, **kwargs: Any) -> Explorer:
            return Explorer(lambda scene: set_up(scene, *args, **kwargs), alt, controls)

        _scene, *others = inspect.signature(set_up).parameters.values()
        make.__dict__.update(makes=Explorer, __signature__=inspect.Signature(others))
        return make

    return decorate
