"""Dealing problems from the bank, and marking them with hints and worked solutions."""

import random
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

from inventory_course.apps.practice.record import RECENT, Record, weakness
from inventory_course.assignments import bank
from inventory_course.checker import cards
from inventory_course.checker.functions import Function
from inventory_course.checker.parts import Custom, Part, Written, filled
from inventory_course.checker.problem import Attempt, Problem
from inventory_course.checker.variants import Draw
from inventory_course.outline import LESSONS, SECTIONS

_DEAL_FIRST = "Nothing has been dealt yet. Get a new problem first."
_NOTHING_DEALT = cards.Card(_DEAL_FIRST, _DEAL_FIRST)


def deck_of(*, code: bool) -> list[Problem]:
    """The bank's problems, cut down to their functions or to the parts with a typed answer."""

    def wanted(part: Part) -> bool:
        return not isinstance(part, Written | Custom) and isinstance(part, Function) == code

    sets = [name for name in bank.names() if name.startswith("ps")]
    problems = [problem for name in sets for problem in bank.load(name)]
    cut = [replace(problem, parts=list(filter(wanted, problem.parts))) for problem in problems]
    return [problem for problem in cut if problem.parts]


def _sections_on(topic: str | int) -> set[str]:
    """The sections that a lesson number, a section's key, or words from a title stand for."""
    words = str(topic).strip().casefold()
    if words in SECTIONS:
        return {words}
    if (number := words.removeprefix("lesson").strip()).isdecimal():
        return {key for key, s in SECTIONS.items() if int(s.lesson[:2]) == int(number)}
    titles = {key: f"{s.heading} {LESSONS[s.lesson]}".casefold() for key, s in SECTIONS.items()}
    return {key for key, title in titles.items() if words in title}


class Dealer:
    """Deals one problem at a time, and keeps the first try at each part on the record."""

    def __init__(
        self, record: str | Path = "practice-progress.json", *, seed: int | None = None
    ) -> None:
        self._record = Record(Path(record).resolve())
        self._chance = random.Random(seed)
        self._attempt: Attempt | None = None
        self._counted: set[str] = set()
        self.problem: cards.Card = _NOTHING_DEALT
        self.parts: list[Part] = []

    def _choose(self, topic: str | int | None, code: bool) -> Problem:
        deck, tries = deck_of(code=code), self._record.tries()
        offered = {part.section for problem in deck for part in problem.parts}
        if topic is None:  # the lessons already begun, or else the first
            lessons = {SECTIONS[key].lesson for key in offered}
            begun = lessons & {SECTIONS[key].lesson for key in tries if key in SECTIONS}
            wanted = {key for key in offered if SECTIONS[key].lesson in (begun or {min(lessons)})}
        elif not (wanted := _sections_on(topic) & offered):
            lesson_numbers = sorted({int(SECTIONS[key].lesson[:2]) for key in offered})
            numbers = ", ".join(map(str, lesson_numbers))
            raise ValueError(
                f"There is no such problem on {topic!r}. Give a lesson number ({numbers}), or a "
                'few words from a heading, such as "safety stock".'
            )
        fitting = [problem for problem in deck if wanted & {part.section for part in problem.parts}]
        last = self._attempt.problem.title if self._attempt else None
        fitting = [problem for problem in fitting if problem.title != last] or fitting
        weights = [
            fmean(weakness(tries.get(part.section, [])) ** 2 for part in problem.parts)
            for problem in fitting
        ]
        return self._chance.choices(fitting, weights)[0]

    def deal(self, topic: str | int | None = None, *, code: bool = False) -> cards.Card:
        """A new problem: on a lesson (``3``), on some words (``"fill rate"``), or by the record.

        With ``code=True`` it asks for a function. Its numbers are attributes of ``self.problem``.
        """
        problem = self._choose(topic, code)
        p = problem.numbers("practice", self._chance.getrandbits(64))
        self._attempt, self.parts, self._counted = Attempt(problem, p), list(problem.parts), set()
        variable = "" if code else "practice.problem"
        self.problem = cards.statement(problem, p, variable=variable, before=f"### {problem.title}")
        return self.problem

    def _label(self, index: int) -> str:
        return f"**{cards.letter(index)}**" if len(self.parts) > 1 else ""

    def _count(self, part: Part, share: float) -> None:
        if part.name not in self._counted:
            self._counted.add(part.name)
            self._record.add(part.section, share)

    def _trouble(self) -> str:
        trouble = self._record.trouble()
        return cards.warning(cards.literal(trouble)) if trouble else ""

    def check(self, *answers: Any) -> cards.Card:
        """Mark the answers to parts (a), (b) and so on, with ``...`` for any left out.

        The first try at each part goes on the record, and opens its worked solution.
        """
        if (attempt := self._attempt) is None:
            return _NOTHING_DEALT
        if len(answers) > len(self.parts):
            raise ValueError(
                f"That is {len(answers)} answers, and the problem has {len(self.parts)} to give. "
                "Put brackets round numbers that answer one part together, and no commas in "
                "thousands."
            )
        texts, lines = [], []
        for index, part in enumerate(self.parts):
            answer = answers[index] if index < len(answers) else ...
            verdict = attempt.mark(part, answer, hidden=Draw("practice", part.name))
            if verdict.state not in ("blank", "form", "error"):
                self._count(part, verdict.share)
            tried, label = part.name in self._counted, self._label(index)
            texts.append(cards.feedback(part, attempt.p, verdict, label=label, solution=tried))
            lines.append(cards.plain(verdict))
        return cards.Card(cards.blocks(self._trouble(), *texts), "\n".join(lines))

    def solution(self) -> cards.Card:
        """The worked solution. A part that you have not tried goes on the record as missed."""
        if (attempt := self._attempt) is None:
            return _NOTHING_DEALT
        texts = []
        for index, part in enumerate(self.parts):
            self._count(part, 0)
            texts += [self._label(index), cards.unindented(filled(part.solution, attempt.p))]
        return cards.Card(cards.blocks(*texts), cards.blocks(*texts))

    def progress(self) -> cards.Card:
        """How your latest first tries went in each topic, weakest first."""
        tries = {key: row for key, row in self._record.tries().items() if key in SECTIONS and row}
        rows = ["| Topic | Tries | Latest, oldest first | |", "|:--|--:|:--|:--|"]
        for key in sorted(tries, key=lambda key: -weakness(tries[key])):
            marks = " ".join({0.0: "✗", 1.0: "✓"}.get(s, "◐") for s in tries[key][-RECENT:])
            weak = weakness(tries[key])
            advice = "read it again" if weak > 0.6 else "secure" if weak <= 0.25 else "keep going"
            rows.append(f"| {cards.section_link(key)} | {len(tries[key])} | {marks} | {advice} |")
        text = "\n".join(rows) if tries else "Your record is empty so far."
        return cards.Card(cards.blocks(self._trouble(), text), text)
