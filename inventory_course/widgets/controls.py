"""The controls that an explorer can declare. Each is a description, and makes its own widgets."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Protocol

import ipywidgets as widgets

from inventory_course.widgets.slider_row import Complain, SliderRow


class Control(Protocol):
    """A label, the settings on offer, and the one to start from."""

    @property
    def label(self) -> str: ...

    @property
    def start(self) -> Any: ...

    @property
    def settings(self) -> Sequence[Any]:
        """Every value that the control can take, from one end to the other."""

    def build(self, complain: Complain = print) -> list[widgets.Widget]:
        """New widgets for one row. The first holds the value."""


def _name(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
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

    @cached_property
    def settings(self) -> list[float]:
        steps = round((self.high - self.low) / self.step)
        return [round(self.low + count * self.step, 10) for count in range(steps + 1)]

    def build(self, complain: Complain = print) -> list[widgets.Widget]:
        places = max(_decimal_places(self.step), _decimal_places(self.low))
        is_percent = self.unit == "%"
        shown = f".{max(places - 2, 0)}%" if is_percent else f",.{places}f"
        options = [(format(value, shown).replace("-", "−"), value) for value in self.settings]
        name = _name(self.label, "" if is_percent else self.unit)
        return SliderRow(name, options, self.start, complain).parts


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

    def build(self, complain: Complain = print) -> list[widgets.Widget]:
        options = [(format(value, self.format), value) for value in self.settings]
        return SliderRow(_name(self.label, self.unit), options, self.start, complain).parts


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

    def build(self, complain: Complain = print) -> list[widgets.Widget]:
        options = list(zip(self.options, self.settings, strict=True))
        return [widgets.Dropdown(options=options, **_look(self.label))]


@dataclass(frozen=True)
class Toggle:
    """A box to tick."""

    label: str
    _: KW_ONLY
    start: bool = False
    settings = (False, True)

    def build(self, complain: Complain = print) -> list[widgets.Widget]:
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

    def build(self, complain: Complain = print) -> list[widgets.Widget]:
        options = [(str(count), count) for count in self.settings]
        return SliderRow(self.label, options, self.start, complain, ("Back", "Next")).parts
