"""An assignment as a notebook uses it: show a problem, check an answer, grade it."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from inventory_course.assignments import bank
from inventory_course.checker import cards
from inventory_course.checker.parts import Part
from inventory_course.checker.problem import Attempt
from inventory_course.checker.variants import Draw, normalise_id
from inventory_course.checker.verdicts import VERDICT_FORMAT, VERDICT_TYPE, Verdict

SEED_VARIABLE = "INVENTORY_COURSE_SEED"
CHECKS = ("diagnose", "form")

NO_ID = (
    "**Your STUDENT_ID is blank, so these are sample numbers.** Type your ID between the quotation "
    "marks at the top, then choose *Run > Run All Cells*. Do it before you start, since the "
    "numbers will change. Work handed in with no ID is marked on the sample numbers, and flagged "
    "for your instructor."
)


class Assignment(cards.Card):
    """One student's version of an assignment.

    With ``checks="form"`` the visible checks say only whether an answer is of the right kind.
    """

    def __init__(self, name: str, student_id: object = "", *, checks: str = "diagnose") -> None:
        if checks not in CHECKS:
            raise ValueError(f"checks is {' or '.join(map(repr, CHECKS))}, not {checks!r}.")
        self._name = name
        self._id = normalise_id(student_id)
        self._form_only = checks == "form"
        self._problems = {problem.key: problem for problem in bank.load(name, Path.cwd())}
        self._attempts: dict[str, Attempt] = {}
        self._whose = f"Numbers for ID {cards.literal(self._id)}." if self._id else ""
        note = "In this assignment the checks look only at the form of each answer."
        super().__init__(
            cards.blocks(self._whose or cards.warning(NO_ID), note if self._form_only else ""),
            f"{name} for ID {self._id}" if self._id else f"{name}: STUDENT_ID is blank",
        )

    def _attempt(self, key: str) -> Attempt:
        if key not in self._problems:
            raise ValueError(f"{self._name} has no problem {key!r}: {', '.join(self._problems)}.")
        if key not in self._attempts:
            problem = self._problems[key]
            self._attempts[key] = Attempt(problem, problem.numbers(self._name, self._id))
        return self._attempts[key]

    def _find(self, name: str) -> tuple[Attempt, Part]:
        for key, problem in self._problems.items():
            for part in problem.parts:
                if part.name == name:
                    return self._attempt(key), part
        raise ValueError(f"{self._name} has no part {name!r}. Was this check cell edited?")

    def problem(self, key: str) -> cards.Statement:
        """A problem's statement with this student's numbers, which are also its attributes."""
        attempt = self._attempt(key)
        reminder = "**Sample numbers.** Fill in `STUDENT_ID` at the top, and run all cells again."
        return cards.statement(
            attempt.problem,
            attempt.p,
            variable=key,
            before="" if self._id else cards.warning(reminder),
            after=self._whose,
        )

    def check(self, name: str, answer: Callable[[], Any]) -> cards.Card:
        """Feedback on one part, as in ``check("order", lambda: order)``.

        The answer comes wrapped in a lambda so that one which was never defined is reported like
        any other. As plain text the result is the points, which ``nbgrader validate`` reads.
        """
        attempt, part = self._find(name)
        try:
            value = answer()
        except NameError:
            attempt.mark(part, ...)
            advice = (
                f"Nothing is called {name} yet. Run the cell above, which has to set {name}, "
                "and mend any error that it shows."
            )
            verdict = Verdict("blank", message=advice)
        else:
            verdict = attempt.mark(part, value, form_only=self._form_only)
        return _card(attempt, part, verdict)

    def grade(self, name: str) -> float:
        """The points for the answer last checked, with the hidden tests. Displays the verdict."""
        from IPython.display import display

        attempt, part = self._find(name)
        hidden = Draw("hidden", os.environ.get(SEED_VARIABLE, ""), self._name, name)
        verdict = attempt.mark(part, attempt.answers.get(name, ...), hidden=hidden)
        display(_card(attempt, part, verdict))
        return _points(part, verdict)


def _points(part: Part, verdict: Verdict) -> float:
    return float(min(round(verdict.share * part.points, 6), part.points))


def _card(attempt: Attempt, part: Part, verdict: Verdict) -> cards.Card:
    """The verdict for the student to read, and as data for feedback pages and reports."""
    points = _points(part, verdict)
    mistake = verdict.mistake
    record = {
        "format": VERDICT_FORMAT,
        "problem": attempt.problem.key,
        "title": attempt.problem.title,
        "part": part.name,
        "state": verdict.state,
        "points": points,
        "max_points": float(part.points),
        "mistake": mistake and mistake.key,
        "mistake_title": mistake and mistake.title,
        "message": verdict.message,
        "section": verdict.section or (mistake or part).section,
    }
    scored = points > 0 and verdict.state != "recorded"
    score = f"{points:g} of {cards.points_text(part.points)}." if scored else ""
    markdown = cards.feedback(part, attempt.p, verdict, score=score, solution=False)
    return cards.Card(markdown, repr(points), {VERDICT_TYPE: record})
