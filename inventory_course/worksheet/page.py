"""Outputs that are brought up to date in place, and that say so when they are out of date.

Each output carries a note that it is old, and a class made from its content. One live widget holds
the style rules that hide the note on each current output. So whatever goes wrong (a restart, a
reloaded page, a lost update), the note shows.
"""

import hashlib
import uuid
from pathlib import Path

from IPython.display import display

from inventory_course.checker import cards
from inventory_course.widgets.live import show_style, show_widget, style_rules

RUN_ALL = (
    '<button data-commandlinker-command="notebook:run-all-cells">Run &gt; Run All Cells</button>'
)
_OLD = f'<p class="sheet-old"><i>This may be out of date.</i> {RUN_ALL}</p>'
_LOOK = Path(__file__).with_name("page.css").read_text(encoding="utf-8")


class Page:
    """The outputs of one notebook, for one student's ID."""

    def __init__(self, owner: str) -> None:
        self._owner = owner
        self._name = f"sheet-{uuid.uuid4().hex}"
        self._rules = style_rules("").add_class(self._name).add_class("sheet-rules")
        self._current: dict[str, str] = {}
        self._ids: dict[str, str] = {}
        self._withdrawn = False

    def _mark(self, text: str) -> str:
        return "sheet-" + hashlib.sha256(ascii((self._owner, text)).encode()).hexdigest()[:12]

    def numbers(self, kind: str, markdown: str) -> str:
        """Markdown that is current for as long as the ID is."""
        note = _OLD if kind == "story" else ""
        opening = f'<div class="sheet-numbers sheet-{kind} {self._mark("")}">'
        return cards.blocks(opening, markdown, note, "</div>")

    def put(self, key: str, kind: str, card: cards.Card, *, here: bool) -> None:
        """Show a card under the running cell, or else in place of the last with this key."""
        mark = self._mark(f"{key} {card.bundle()[0]['text/markdown']}")
        data, _ = card.bundle(f'<div class="sheet-{kind} {mark}">')
        data["text/markdown"] = data["text/markdown"].removesuffix("</div>") + f"{_OLD}</div>"
        if key in self._ids and self._current[key] != mark:
            display(data, raw=True, display_id=self._ids[key], update=True)
        self._current[key] = mark
        self._write_rules()
        if here:
            self._ids.setdefault(key, uuid.uuid4().hex)
            display(data, raw=True, display_id=self._ids[key])

    def withdraw(self, withdrawn: bool) -> None:
        """Hide every number, because the ID has changed, or show them again."""
        self._withdrawn = withdrawn
        self._write_rules()

    def show_rules(self) -> None:
        """Put the style rules on the page. Those in the widget hold only while its kernel does."""
        show_style(_LOOK)
        self._write_rules()
        show_widget(self._rules)

    def _write_rules(self) -> None:
        alive = f":has(.{self._name}:not(.jupyter-widgets-disconnected))"
        if self._withdrawn:
            outputs = ":is(.sheet-numbers, .sheet-verdict, .sheet-total)"
            rule = f".jp-Notebook{alive} {outputs} > :not(.sheet-old)"
        else:
            marks = ", ".join(f".{mark}" for mark in (self._mark(""), *self._current.values()))
            rule = f"body{alive} :is({marks}) > .sheet-old"
            rule += f", .jp-Notebook{alive} .sheet-start"
        self._rules.value = f"<style>{rule} {{ display: none; }}</style>"
