"""The questions of an assignment that can be put on paper, with the solution notebook's points."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any

from inventory_course.checker import cards
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Choice, Part
from inventory_course.checker.problem import Problem
from inventory_course.checker.variants import Numbers
from inventory_course.files.notebooks import NotANotebook, decode_notebook, nbgrader_metadata
from inventory_course.messages import CourseError, listed
from inventory_course.papers import wording
from inventory_course.worksheet.saved import cell_points, places

Cell = dict[str, Any]

_SOLUTION = re.compile(r"BEGIN (?:SOLUTION|MARK SCHEME).*\n((?s:.*?))^.*END (?:SOL|MARK)", re.M)
_PLACEHOLDER = re.compile(r"(?:# The worked solution|A model answer) goes here\.")


@dataclass(frozen=True)
class Question:
    """A part, as the paper has it."""

    part: Part
    label: str
    """Such as 4(d)."""
    points: float
    solution: str
    """What the solution notebook has for it: code, or a model answer."""


@dataclass(frozen=True)
class Exercise:
    """A problem, and those of its parts that are on the paper."""

    problem: Problem
    number: int
    questions: list[Question]

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)


@dataclass
class Exam:
    """What all the papers of an assignment have in common."""

    name: str
    title: str
    exercises: list[Exercise] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """A line on each question of the notebook that is not on the paper."""
    doubts: list[str] = field(default_factory=list)
    """A line on each thing that the instructor should look at before printing."""

    @property
    def points(self) -> float:
        return sum(exercise.points for exercise in self.exercises)

    def weight(self, question: Question) -> float:
        """Its points as a multiple of the usual part's, whatever the paper is marked out of."""
        usual = median(other.points for exercise in self.exercises for other in exercise.questions)
        return question.points / usual if usual else 1


def solution_cells(folder: Path) -> list[Cell]:
    """The cells of the solution notebook, or of each in turn."""
    cells = []
    for path in sorted(folder.glob("*.ipynb")):
        if path.stem != f"{folder.name}-draft":
            try:
                cells += decode_notebook(path.read_bytes()).notebook["cells"]
            except NotANotebook as error:
                raise CourseError(f"{path} {error}. Put back a good copy.") from None
    return cells


def read_exam(name: str, problems: list[Problem], cells: list[Cell]) -> Exam:
    """The exam that these problems make, in the order of the notebook and with its points."""
    prose = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "markdown")
    title = re.search(r"^# +(.*\S)", prose, re.M)
    exam = Exam(name, title[1] if title else name)
    labelled = {nbgrader_metadata(cell).get("grade_id"): cell for cell in cells}
    order, placed, points = list(labelled), places(problems, cells), cell_points(cells)

    def asked(problem: Problem) -> list[Part]:
        return [part for part in problem.parts if part.name in labelled or part.name in points]

    def position(problem: Problem) -> int:
        return min((order.index(q.name) for q in problem.parts if q.name in order), default=0)

    for problem in sorted(filter(asked, problems), key=position):
        p, number, questions = problem.numbers("paper", "sample"), len(exam.exercises) + 1, []
        gone: set[str] = set()
        for index, part in enumerate(problem.parts):
            worth = points.get(part.name, part.points)
            if part not in asked(problem):
                continue
            if reason := _obstacle(problem, part, p, gone):
                gone.add(part.name)
                where = f"{placed[part.name].label} " if part.name in placed else ""
                exam.left_out.append(f"{where}{part.name}, {cards.points_text(worth)}: {reason}")
            else:
                label = f"{number}{cards.letter(index) if len(problem.parts) > 1 else ''}"
                questions.append(Question(part, label, worth, _solution(labelled.get(part.name))))
        if questions:
            exam.exercises.append(Exercise(problem, number, questions))
            exam.doubts += _doubts(exam.exercises[-1], p)
    exam.left_out += _other_questions(cells, problems)
    if re.search(r"^\|.*\|\s*$|!\[|<img", _SOLUTION.sub("", prose), re.M):
        exam.doubts.append("The notebook's text cells hold a table or a picture, not printed here.")
    return exam


def builds_on(part: Part, p: Numbers) -> set[str]:
    """The names of the earlier parts whose answers this one uses."""
    return part.builds_on(p) if isinstance(part, Number | Choice) else set()


def _obstacle(problem: Problem, part: Part, p: Numbers, gone: set[str]) -> str:
    if reason := wording.obstacle(problem, part, p):
        return reason
    needed = gone & builds_on(part, p)
    return f"it builds on {min(needed)}" if needed else ""


def _solution(cell: Cell | None) -> str:
    regions = _SOLUTION.findall(cell["source"]) if cell else []
    return _PLACEHOLDER.sub("", "\n".join(regions)).strip("\n")


def _doubts(exercise: Exercise, p: Numbers) -> list[str]:
    problem, doubts = exercise.problem, []
    texts = {f"Problem {exercise.number}": problem.story}
    texts |= {question.label: question.part.ask for question in exercise.questions}
    for label, text in texts.items():
        if word := wording.notebook_word(wording.reworded(text, problem, p)):
            doubts.append(f"{label} mentions {word}. See that it makes sense on paper.")
    if names := listed(wording.unstated(problem, p), 10):
        doubts.append(
            f"Problem {exercise.number} does not state {names}, so the paper lists those below "
            "its story. To hide a figure, begin its name with _."
        )
    for question in exercise.questions:
        if not (question.part.solution or question.solution):
            doubts.append(f"{question.label} has no worked solution, so its key shows none.")
    return doubts


def _other_questions(cells: list[Cell], problems: list[Problem]) -> list[str]:
    """Graded cells that belong to no problem: the instructor's plain nbgrader questions."""
    parts = {part.name for problem in problems for part in problem.parts}
    return [
        f"{label.get('grade_id')}: it is a cell of the notebook, and not a part of a problem"
        for cell in cells
        if ((label := nbgrader_metadata(cell)).get("grade") or label.get("task"))
        and not parts & cell_points([cell]).keys()
        and str(label.get("grade_id")).removesuffix("-test") not in parts
    ]
