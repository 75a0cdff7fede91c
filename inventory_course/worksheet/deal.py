"""One student's version of an assignment."""

from collections.abc import Sequence

from inventory_course.checker.parts import Part
from inventory_course.checker.problem import Attempt, Problem
from inventory_course.checker.verdicts import Verdict


class Deal:
    """The problems, each with this student's numbers, which are drawn when first wanted."""

    def __init__(
        self, name: str, student_id: str, problems: Sequence[Problem], *, form_only: bool
    ) -> None:
        self.name, self.student_id, self.form_only = name, student_id, form_only
        self.problems = {problem.key: problem for problem in problems}
        self._attempts: dict[str, Attempt] = {}

    def attempt(self, key: str) -> Attempt:
        """The problem with this key, as it is being worked."""
        if key not in self.problems:
            raise ValueError(f"{self.name} has no problem {key!r}: {', '.join(self.problems)}.")
        if key not in self._attempts:
            problem = self.problems[key]
            self._attempts[key] = Attempt(problem, problem.numbers(self.name, self.student_id))
        return self._attempts[key]

    def find(self, name: str) -> tuple[Attempt, Part]:
        """The part with this name, and its problem."""
        for key, problem in self.problems.items():
            for part in problem.parts:
                if part.name == name:
                    return self.attempt(key), part
        raise ValueError(f"{self.name} has no part {name!r}. Was this check cell edited?")


def points_for(part: Part, verdict: Verdict) -> float:
    """What a verdict earns."""
    return float(min(round(verdict.share * part.points, 6), part.points))
