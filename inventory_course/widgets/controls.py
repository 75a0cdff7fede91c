"""The controls that an explorer can declare. Each is a description, and makes its own widgets."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any, Protocol

import ipywidgets as widgets

from inventory_course.widgets.screen import button


class Control(Protocol):
    """A label, the settings on offer, and the one to start from."""

    @property
    def label(self) -> str: ...

    @property
    def start(self) -> Any: ...

    @property
    def settings(self) -> Sequence[Any]:
        """Every value that the control can take, from one end to the other."""

    def build(self) -> list[widgets.Widget]:
        """New widgets for one row. The first holds the value."""


def _look(label: str, unit: str = "") -> dict[str, Any]:
    return {
        "description": f"{label} ({unit})" if unit else label,
        "style": {"description_width": "185px"},
        "layout": {"width": "auto", "flex": "1 1 auto", "min_width": "0"},
    }


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``. The unit ``"%"`` shows a fraction as a percentage."""

    label: str
    low: float
    high: float
    _: KW_ONLY
    start: float
    step: float = 1
    unit: str = ""

    def __post_init__(self) -> None:
        for name, value in (("start", self.start), ("high", self.high)):
            if value not in self.settings:
                raise ValueError(
                    f"The slider {self.label!r} cannot reach {name}={value} in steps of "
                    f"{self.step} from {self.low} to {self.high}. Change the step or the value."
                )

    @property
    def settings(self) -> list[float]:
        steps = round((self.high - self.low) / self.step)
        return [round(self.low + count * self.step, 10) for count in range(steps + 1)]

    def build(self) -> list[widgets.Widget]:
        places = max(_decimal_places(self.step), _decimal_places(self.low))
        is_percent = self.unit == "%"
        shown = f".{max(places - 2, 0)}%" if is_percent else f",.{places}f"
        options = [(format(value, shown).replace("-", "−"), value) for value in self.settings]
        look = _look(self.label, "" if is_percent else self.unit)
        # A number slider's read-out can be typed in, but takes "2,000" for 2 and "95%" for 95.
        return [widgets.SelectionSlider(options=options, value=self.start, **look)]


def _decimal_places(number: float) -> int:
    return max(0, -int(Decimal(str(number)).normalize().as_tuple().exponent))


@dataclass(frozen=True)
class Levels:
    """A slider over uneven values, such as 0.9, 0.99 and 0.999, each written by ``format``."""

    label: str
    settings: Sequence[Any]
    _: KW_ONLY
    start: Any
    unit: str = ""
    format: str = ",g"

    def build(self) -> list[widgets.Widget]:
        options = [(format(value, self.format), value) for value in self.settings]
        look = _look(self.label, self.unit)
        return [widgets.SelectionSlider(options=options, value=self.start, **look)]


@dataclass(frozen=True)
class Choice:
    """One of a few options, starting from the first. A mapping gives each caption a value."""

    label: str
    options: Sequence[str] | Mapping[str, Any]

    @property
    def settings(self) -> list[Any]:
        return list(self.options.values() if isinstance(self.options, Mapping) else self.options)

    @property
    def start(self) -> Any:
        return self.settings[0]

    def build(self) -> list[widgets.Widget]:
        options = list(zip(self.options, self.settings, strict=True))
        return [widgets.Dropdown(options=options, **_look(self.label))]


@dataclass(frozen=True)
class Toggle:
    """A box to tick."""

    label: str
    _: KW_ONLY
    start: bool = False
    settings = (False, True)

    def build(self) -> list[widgets.Widget]:
        return [widgets.Checkbox(value=self.start, indent=False, **_look(self.label))]


@dataclass(frozen=True)
class Step:
    """A count from ``first`` to ``last``, with buttons that go one back and one on."""

    label: str
    last: int
    _: KW_ONLY
    first: int = 0
    start: int = 0

    @property
    def settings(self) -> range:
        return range(self.first, self.last + 1)

    def build(self) -> list[widgets.Widget]:
        look = {**_look(self.label), "style": {"description_width": "initial"}}
        slider = widgets.IntSlider(self.start, self.first, self.last, **look)

        def go(change: int) -> None:
            slider.value += change

        return [slider, button("Back", lambda: go(-1)), button("Next", lambda: go(1))]
