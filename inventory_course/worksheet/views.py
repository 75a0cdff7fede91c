"""A worksheet's questions, verdicts and total, as Markdown."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from inventory_course.checker import cards
from inventory_course.checker.forms import FormError, read_numbers
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Part, Written, filled
from inventory_course.checker.problem import Attempt
from inventory_course.checker.verdicts import Verdict, sentences
from inventory_course.worksheet.deal import points_for
from inventory_course.worksheet.saved import Place

_RUN_AGAIN = "**↻ Run this cell again.** It uses something above it that you have changed."


@dataclass
class Result:
    """The latest answer to a part, and what came of it."""

    value: Any
    verdict: Verdict
    stale: bool = False


def question(attempt: Attempt, part: Part, label: str) -> str:
    """A part's question, with its label and points, and the story within reach."""
    p, takes = attempt.p, part.instruction(attempt.p)
    asked = cards.question(part, p, f"**{label}** ({cards.points_text(part.points)})")
    if isinstance(part, Written):
        how = "*Marked by hand. Write in place of YOUR ANSWER HERE, then press Shift+Enter.*"
    else:
        how = f"*Answer with {takes}.*" if takes else ""
    story = ""
    if part is not attempt.problem.parts[0]:
        told = cards.unindented(filled(attempt.problem.story, p))
        story = cards.folded("The story again", told)
    return cards.panel(cards.BLUE, asked, how, story)


def verdict(attempt: Attempt, part: Part, result: Result) -> cards.Card:
    """The verdict, with the answer that it is about."""
    if result.stale:
        return cards.Card(cards.panel(cards.GREY, _RUN_AGAIN), "Run this cell again.")
    earned = points_for(part, result.verdict)
    scored = earned > 0 and result.verdict.state != "recorded"
    score = f"{earned:g} of {cards.points_text(part.points)}." if scored else ""
    score = sentences(score, _echo(part, result.value))
    markdown = cards.feedback(part, attempt.p, result.verdict, score=score, solution=False)
    return cards.Card(markdown, cards.plain(result.verdict))


def _echo(part: Part, value: Any) -> str:
    if isinstance(value, str):
        return f"Your answer: {cards.literal(value[:60])}."
    try:
        figures = read_numbers(value, len(part.forms) if isinstance(part, Number) else 1)
    except FormError:
        return ""
    return f"Your answer: {', '.join(f'{figure:.7g}' for figure in figures)}."


@dataclass
class Total:
    """The score so far, and what is left to do."""

    points: float
    possible: float
    parts: int
    blank: list[Place]
    to_mend: list[Place]
    to_run: list[Place]
    written: list[Place]

    @classmethod
    def of(cls, places: Mapping[str, Place], results: Mapping[str, Result]) -> "Total":
        total = cls(0, 0, 0, [], [], [], [])
        for name, place in places.items():
            if isinstance(place.part, Written):
                total.written.append(place)
                continue
            total.parts += 1
            total.possible += place.part.points
            if (result := results.get(name)) is None or result.stale:
                total.to_run.append(place)
                continue
            total.points += points_for(place.part, result.verdict)
            if result.verdict.state == "blank":
                total.blank.append(place)
            elif result.verdict.share < 1:
                total.to_mend.append(place)
        return total

    def card(self, *, form_only: bool) -> cards.Card:
        """With ``form_only`` it counts the answers, and gives no points."""
        left = len(self.blank) + len(self.to_mend) + len(self.to_run)
        headline = f"Total so far: {self.points:g} of {cards.points_text(self.possible)}."
        if form_only:
            headline = f"Answered so far: {self.parts - left} of {self.parts} parts."
        by_hand = cards.points_text(sum(place.part.points for place in self.written))
        lists = {
            "Run again, to be counted": self.to_run,
            "Look again at": self.to_mend,
            "Not attempted": self.blank,
            f"To write, for {by_hand} more, marked by hand": self.written,
        }
        lines = [
            f"{title}: {' '.join(f'[{place.label}](<{place.link}>)' for place in places)}"
            for title, places in lists.items()
            if places
        ]
        colour = cards.BLUE if left else cards.GREEN
        return cards.Card(cards.panel(colour, f"**{headline}**", *lines), headline)
