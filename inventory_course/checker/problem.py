"""A problem, and one student's go at one variant of it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any

from inventory_course.checker.forms import FormError, read_number
from inventory_course.checker.parts import Choice, Context, Part, Text
from inventory_course.checker.variants import Draw, Numbers
from inventory_course.checker.verdicts import Verdict

MOST_DRAWS = 500


@dataclass(eq=False)
class Problem:
    """A story, the way its numbers are drawn, and its questions.

    ``draw(r)`` returns the numbers by name, or None to be drawn again. The student can read them
    in Python, apart from those whose names begin with an underscore.
    """

    key: str
    _: KW_ONLY
    title: str
    story: Text
    parts: Sequence[Part]
    draw: Callable[[Draw], Mapping[str, Any] | None] = lambda r: {}

    def __post_init__(self) -> None:
        if not self.key.isidentifier():
            raise ValueError(f"The problem key {self.key!r} must be a Python variable name.")

    def numbers(self, *seed: str | int) -> Numbers:
        """The first draw from this seed in which no known mistake can pass for the answer."""
        reason = "draw returned None"
        for attempt in range(MOST_DRAWS):
            if (drawn := self.draw(Draw(*seed, self.key, attempt))) is None:
                continue
            p = Numbers(**drawn)
            try:
                unfair = next((part for part in self.parts if not part.is_fair(p)), None)
            except ValueError as error:  # the model has no solution for these numbers
                reason = str(error)
                continue
            if unfair is None:
                return p
            reason = f"in {unfair.name}, a mistake was too near the answer or another mistake"
        raise ValueError(f"No fair variant of {self.key} in {MOST_DRAWS} draws. Last: {reason}.")


class Attempt:
    """One variant and the answers given to it so far, which later parts may follow from."""

    def __init__(self, problem: Problem, p: Numbers) -> None:
        self.problem = problem
        self.p = p
        self.answers: dict[str, Any] = {}
        self._read: dict[str, Any] = {}  # as a number, or as a choice's label
        self._astray: set[str] = set()

    def mark(
        self, part: Part, answer: Any, *, hidden: Draw | None = None, form_only: bool = False
    ) -> Verdict:
        """Mark an answer, and remember it."""
        self.answers[part.name] = answer
        self._read.pop(part.name, None)
        self._astray.discard(part.name)
        context = Context(self.p, dict(self._read), frozenset(self._astray), hidden)
        verdict = part.mark(answer, context, form_only=form_only)
        with suppress(FormError):
            self._read[part.name] = (
                part.read(answer, self.p) if isinstance(part, Choice) else read_number(answer)
            )
        if verdict.state != "right":
            self._astray.add(part.name)
        return verdict


def fixed(part: Part, **numbers: Any) -> Problem:
    """A quick check for a lesson: one part, with the same numbers for every reader."""
    return Problem(part.name, title="Quick check", story="", parts=[part], draw=lambda r: numbers)
