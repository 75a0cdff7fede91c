"""The state of an assignment that is being worked: each answer's verdict, and the total."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from inventory_course import progress
from inventory_course.checker import cards
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Choice
from inventory_course.checker.verdicts import Verdict
from inventory_course.worksheet import views
from inventory_course.worksheet.deal import Deal
from inventory_course.worksheet.names import Names
from inventory_course.worksheet.page import Page
from inventory_course.worksheet.saved import places, saved_notebook


class Sheet:
    """Marks answers as they are given, and keeps the page in step."""

    def __init__(self, deal: Deal) -> None:
        self.deal = deal
        self.places = places(deal.problems.values(), saved_notebook(deal.name)[1])
        self.page = Page(f"{deal.name} {deal.student_id}")
        self.results: dict[str, views.Result] = {}
        self.sources: dict[str, str] = {}  # of the answer cells, as they last ran
        self._has_top = False

    def show_top(self) -> None:
        """Show the total that stands at the top."""
        self._has_top = True
        self.page.show_rules()
        self.show_total()

    def show_total(self, *, here: bool = True) -> None:
        """Show the total under the running cell, or only bring it up to date elsewhere."""
        total = views.Total.of(self.places, self.results)
        self.page.put("total", "total", total.card(form_only=self.deal.form_only), here=here)
        if not total.to_run:
            facts = {
                "points": 0 if self.deal.form_only else total.points,
                "possible": total.possible,
                "left": len(total.blank),
                "parts": total.parts,
                "form_only": self.deal.form_only,
            }
            if facts != progress.recall("assignment").get(self.deal.name):
                progress.remember("assignment", self.deal.name, facts)

    def story(self, markdown: str) -> str:
        """A problem's story, as it stands on the page."""
        return self.page.numbers("story", markdown)

    def question(self, name: str) -> cards.Card:
        """A part's question."""
        attempt, part = self.deal.find(name)
        label = self.places[name].label if name in self.places else name
        markdown = self.page.numbers("question", views.question(attempt, part, label))
        return cards.Card(markdown, f"Question {label}")

    def answer(self, name: str, value: Any, source: str, fault: Verdict | None) -> None:
        """Take what an answer cell has set, and show the verdict under it."""
        before = self.results.get(name)
        changed = before is not None and (before.stale or source != self.sources.get(name))
        self.sources[name] = source
        self._mark(name, value, fault, here=True)
        if changed:
            order = list(self.places)
            later = order[order.index(name) + 1 :]
            self.outdate(Names.of(source).sets | {name}, later)
            self._follow_through(name, later)
        self.show_total(here=False)
        if not self._has_top:  # The cells above were run out of sight, to carry on from here.
            self.page.show_rules()

    def confirm(self, name: str, value: Any) -> None:
        """Take the value that reaches a part's check, if it is not the one already marked."""
        if name not in self.results or self.results[name].value is not value:
            self._mark(name, value, None, here=name not in self.results)
            self.show_total(here=False)

    def outdate(self, changed: frozenset[str], parts: Iterable[str]) -> None:
        """Flag each of these parts that uses a changed name, at first hand or through another."""
        for name in parts:
            if (result := self.results.get(name)) is None:
                continue
            if name in self.sources:
                names = Names.of(self.sources[name])
            else:  # It was run out of sight, and may use anything.
                is_blank = result.verdict.state == "blank"
                names = Names(frozenset([name]), frozenset() if is_blank else changed)
            if names.uses & changed:
                changed |= names.sets
                self._show(name, replace(result, stale=True), here=False)
            else:
                changed -= names.sets

    def _follow_through(self, name: str, later: list[str]) -> None:
        """Mark the rest of the problem again, since it may follow from this answer."""
        for other in later:
            place, result = self.places[other], self.results.get(other)
            if result is None or result.stale or result.value is ...:
                continue
            is_beside = place.problem == self.places[name].problem
            if is_beside and isinstance(place.part, Number | Choice):
                self._mark(other, result.value, None, here=False)

    def _mark(self, name: str, value: Any, fault: Verdict | None, *, here: bool) -> None:
        attempt, part = self.deal.find(name)
        verdict = attempt.mark(part, value, form_only=self.deal.form_only)
        self._show(name, views.Result(value, fault or verdict), here=here)

    def _show(self, name: str, result: views.Result, *, here: bool) -> None:
        self.results[name] = result
        self.page.put(name, "verdict", views.verdict(*self.deal.find(name), result), here=here)
