"""What an answer is given with: boxes that Enter submits, or a button for each option."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from inventory_course.checker import cards
from inventory_course.widgets.colours import BLUE
from inventory_course.widgets.live import style_rules

_WAIT_FOR_TEXT = 0.5  # seconds
_STYLE = """
.inventory-answer { border-left: 4px solid #0072b2; padding: 0.4em 1em; max-width: 56em; }
.inventory-answer > *, .inventory-markdown { flex-shrink: 0; }
.inventory-markdown .jp-OutputArea-output { padding: 0; }
.inventory-markdown .jp-RenderedMarkdown > :last-child { margin-bottom: 0.2em; }
.inventory-answer .widget-button { height: auto; min-height: 28px; white-space: normal;
  border: 1px solid var(--jp-border-color1); border-radius: 3px; }
.inventory-answer input::placeholder { color: var(--jp-ui-font-color2); }
"""


class Markdown(widgets.Output):
    """A widget that shows its ``text`` as a Markdown cell would, with the mathematics typeset."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.add_class("inventory-markdown")
        self.text = text

    @property
    def text(self) -> str:
        """The Markdown on show."""
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        self._text = text
        shown = {"output_type": "display_data", "data": {"text/markdown": text}, "metadata": {}}
        self.outputs = (shown,) if text else ()

    def warn(self, text: str) -> None:
        """Show plain text as a warning, or nothing if there is none."""
        self.text = cards.warning(cards.literal(text)) if text else ""


def stand_in(*texts: str) -> cards.Card:
    """What is stored in the notebook for a question: its Markdown, and how to bring it to life."""
    run_it = "*To answer, click this question in JupyterLab, press Shift+Enter, and click the box.*"
    return cards.Card(cards.panel(BLUE, *texts, run_it), texts[0])


def unread(reason: str) -> str:
    """Markdown that says why some text was not taken as an answer."""
    return cards.warning(f"**Please type that another way.** {cards.literal(reason)}")


def framed(*children: widgets.Widget) -> widgets.VBox:
    """The widgets of one question, beside a coloured rule."""
    return widgets.VBox([*children, style_rules(_STYLE)]).add_class("inventory-answer")


class Boxes:
    """A labelled box for each label, and a button. Enter or the button calls ``submit``."""

    def __init__(
        self, labels: Sequence[str], submit: Callable[[], object], *, button: str, unit: str = ""
    ) -> None:
        self._submit = submit
        self._waiting: asyncio.TimerHandle | None = None
        self.fields = [self._field(label) for label in labels]
        self.button = widgets.Button(description=button, button_style="primary")
        self.button.layout.width = "auto"
        self.button.on_click(lambda _: submit())
        gap = {"margin": "2px 1em 2px 0"}
        row = [widgets.HBox([field, widgets.Label(unit)], layout=gap) for field in self.fields]
        self.box = widgets.HBox(
            [*row, self.button] if button else row,
            layout={"flex_flow": "row wrap", "align_items": "center", "margin": "0.3em 0"},
        )

    def _field(self, label: str) -> widgets.Text:
        field = widgets.Text(
            description=label,
            placeholder="Type here, then press Enter",
            continuous_update=False,
            style={"description_width": "initial"},
            layout={"width": f"{18 + len(label) / 2}em"},
        )
        field.on_msg(self._key_pressed)
        field.observe(self._text_arrived, "value")
        return field

    def _key_pressed(self, _: object, content: dict[str, Any], __: object) -> None:
        """The browser reports Enter first, and after it the text, but only if that has changed."""
        if content.get("event") == "submit" and self._waiting is None:
            self._waiting = asyncio.get_running_loop().call_later(_WAIT_FOR_TEXT, self._entered)

    def _text_arrived(self, _: object) -> None:
        if self._waiting is not None:  # otherwise the reader has only left the box
            self._waiting.cancel()
            self._entered()

    def _entered(self) -> None:
        self._waiting = None
        self._submit()

    @property
    def texts(self) -> list[str]:
        """What is in each box."""
        return [field.value for field in self.fields]

    def fill(self, texts: Sequence[str]) -> None:
        """Put these in the boxes, and submit nothing."""
        for field, text in zip(self.fields, texts, strict=True):
            field.value = text


class Buttons:
    """A button for each caption, with any Markdown beside it. A click calls ``submit``."""

    def __init__(self, options: Mapping[str, str], submit: Callable[[], object]) -> None:
        self._submit = submit
        self.texts = [""]
        self.buttons = {caption: widgets.Button(description=caption) for caption in options}
        explained = any(options.values())
        width = f"{3.5 + 0.5 * max(map(len, options))}em" if explained else "auto"
        rows = []
        for caption, button in self.buttons.items():
            button.on_click(self._clicked)
            button.layout = {"width": width, "flex": "none", "margin": "2px 0.8em 2px 0"}
            beside = [Markdown(options[caption])] if explained else []
            for text in beside:
                text.layout.flex = "1"
            rows.append(widgets.HBox([button, *beside], layout={"align_items": "center"}))
        flow = "column" if explained else "row wrap"
        self.box = widgets.Box(rows, layout={"flex_flow": flow, "margin": "0.3em 0"})

    def _clicked(self, button: widgets.Button) -> None:
        self.fill([button.description])
        self._submit()

    def fill(self, texts: Sequence[str]) -> None:
        """Show this caption as the one chosen, and submit nothing."""
        self.texts = [text if text in self.buttons else "" for text in texts]
        for caption, button in self.buttons.items():
            button.button_style = "primary" if caption in self.texts else ""
