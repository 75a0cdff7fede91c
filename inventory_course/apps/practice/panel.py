"""Practice with menus, boxes and buttons, for those who would rather not type Python."""

import os
import re
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from inventory_course.apps.practice.dealer import Dealer, deck_of
from inventory_course.checker import cards
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Part
from inventory_course.outline import LESSONS, SECTIONS

WITHOUT_WIDGETS = "*The practice panel appears here when you run this notebook in JupyterLab.*"


def _typed_number(text: str) -> float:
    """A typed number. A comma has to mark thousands, since 1,5 could be one number or two."""
    text = text.replace("−", "-").strip().removeprefix("€").strip()
    if re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        text = text.replace(",", "")
    top, slash, bottom = text.partition("/")
    return float(top) / float(bottom) if slash else float(text)


def read_typed(text: str, part: Part) -> Any:
    """What was typed in a box, as the answer that it means. It is never run as code."""
    if not isinstance(part, Number) or not text.strip():
        return text
    try:
        if len(part.forms) == 1:
            return _typed_number(text)
        return tuple(map(_typed_number, text.split(",")))
    except (ValueError, ZeroDivisionError):
        return text


class Panel:
    """The widgets, and what each button does."""

    def __init__(self, dealer: Dealer) -> None:
        self._dealer = dealer
        self._dealt: cards.Card | None = None
        self._sections = {part.section for problem in deck_of(code=False) for part in problem.parts}
        taught = {SECTIONS[key].lesson for key in self._sections}
        lessons = [(f"{n[:2]} {title}", n[:2]) for n, title in LESSONS.items() if n in taught]
        wide = {"width": "22em"}
        self.lesson = widgets.Dropdown(
            options=[("Those I have begun, weak topics first", ""), *lessons],
            description="Lesson",
            layout={"width": "30em"},
        )
        self.topic = widgets.Dropdown(options=[("Any", "")], description="Topic", layout=wide)
        self.lesson.observe(self._list_topics, "value")
        self.statement, self.result = widgets.Output(), widgets.Output()
        self.answers = widgets.HBox(layout={"flex_flow": "row wrap", "margin": "0.6em 0"})
        self.new = self._button("New problem", self._deal, "primary")
        self.check = self._button("Check", self._check, "primary")
        self.solution = self._button("Worked solution", dealer.solution)
        self.progress = self._button("My progress", dealer.progress)
        self.check.disabled = self.solution.disabled = True
        self.box = widgets.VBox(
            [
                widgets.HBox([self.lesson, self.topic, self.new], layout={"flex_flow": "row wrap"}),
                self.statement,
                self.answers,
                widgets.HBox([self.check, self.solution, self.progress]),
                self.result,
            ]
        )

    def _button(self, label: str, action: Callable[[], cards.Card | None], style: str = "") -> Any:
        button = widgets.Button(description=label, button_style=style)
        button.on_click(lambda _: self._put(self.result, action()))
        return button

    @staticmethod
    def _put(output: Any, card: cards.Card | None) -> None:
        if card is None:
            output.outputs = []
        else:
            data = card._repr_mimebundle_()
            output.outputs = [{"output_type": "display_data", "data": data, "metadata": {}}]

    def _list_topics(self, _: object) -> None:
        topics = [
            (section.heading, key)
            for key, section in SECTIONS.items()
            if key in self._sections and section.lesson[:2] == self.lesson.value
        ]
        self.topic.options = [("Any", ""), *topics]
        self.topic.value = ""

    def _deal(self) -> None:
        self._dealt = self._dealer.deal(self.topic.value or self.lesson.value or None)
        self._put(self.statement, self._dealt)
        count = len(self._dealer.parts)
        self.answers.children = [
            widgets.Text(
                description=cards.letter(index) if count > 1 else "Answer",
                layout={"width": "14em", "margin": "2px 1.5em 2px 2px"},
                style={"description_width": "initial"},
            )
            for index in range(count)
        ]
        self.check.disabled = self.solution.disabled = False

    def _check(self) -> cards.Card:
        if self._dealer.problem is not self._dealt:
            text = "A cell has dealt another problem since this one. Click *New problem*."
            return cards.Card(text, text)
        typed = (box.value for box in self.answers.children)
        return self._dealer.check(*map(read_typed, typed, self._dealer.parts))

    def show(self) -> None:
        """Display the panel, with a sentence to stand in for it on a static page."""
        bundle = {"text/markdown": WITHOUT_WIDGETS, "text/plain": WITHOUT_WIDGETS.strip("*")}
        if "NBGRADER_EXECUTION" not in os.environ:
            bundle = {**self.box._repr_mimebundle_(), **bundle}
        display(bundle, raw=True)
