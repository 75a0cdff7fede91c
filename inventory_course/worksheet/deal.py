"""One student's version of an assignment."""

from collections.abc import Mapping, Sequence
from copy import copy

from inventory_course.checker.parts import Part
from inventory_course.checker.problem import Attempt, Problem
from inventory_course.checker.variants import Numbers
from inventory_course.checker.verdicts import Verdict


class Deal:
    """The problems, each with this student's numbers, which are drawn when first wanted."""

    def __init__(
        self, name: str, student_id: str, problems: Sequence[Problem], *, form_only: bool
    ) -> None:
        self.name, self.student_id, self.form_only = name, student_id, form_only
        self.problems = {problem.key: problem for problem in problems}
        self._attempts: dict[str, Attempt] = {}

    def set_points(self, points: Mapping[str, float]) -> None:
        """Make parts worth what their cells are, whatever the problem declares."""
        for key, problem in self.problems.items():
            if any(points.get(part.name, part.points) != part.points for part in problem.parts):
                self.problems[key] = problem = copy(problem)
                problem.parts = [copy(part) for part in problem.parts]
                for part in problem.parts:
                    part.points = points.get(part.name, part.points)

    def set_numbers(self, key: str, numbers: Numbers) -> None:
        """Start a problem on numbers that have been drawn already."""
        self._attempts[key] = Attempt(self.problems[key], numbers)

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
