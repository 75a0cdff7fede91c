"""The class's answers to one question, as the gradebook has them at one moment."""

import hmac
from collections import Counter
from dataclasses import dataclass

from inventory_course.grading.by_hand.questions import Question
from inventory_course.grading.by_hand.rubrics import SIGNS, ticks_and_words
from inventory_course.grading.gradebook.database import Book, Given, Mark
from inventory_course.grading.master import Course

TO_DO = ("unmarked", "in doubt")


@dataclass(frozen=True)
class Answer:
    """One student's, or one team's."""

    student: str
    handle: str
    """What the page knows it by. Without the course's secret it tells nothing of the student."""
    given: Given
    state: str
    """``unmarked``, ``in doubt``, ``marked`` or ``blank``."""


class Pile:
    """The answers, in an order that is the same for every marker and says nothing of names."""

    def __init__(self, course: Course, book: Book, question: Question) -> None:
        self.question = question
        self.answers: list[Answer] = []
        for student, given in book.given(question.key).items():
            # Work that could not be graded has rows in the gradebook, and nothing to read.
            if (course.folder("autograded", student) / f"{question.master.name}.ipynb").is_file():
                subject = ascii((question.name, student)).encode()
                handle = hmac.digest(course.seed.encode(), subject, "sha256").hex()[:16]
                state = _state(given.mark, question.points)
                self.answers.append(Answer(student, handle, given, state))
        # Blank answers come last, and keep their place if one is given a mark.
        self.answers.sort(key=lambda answer: (answer.given.mark.auto is not None, answer.handle))

    def find(self, handle: str) -> Answer | None:
        return next((answer for answer in self.answers if answer.handle == handle), None)

    @property
    def to_do(self) -> list[Answer]:
        return [answer for answer in self.answers if answer.state in TO_DO]

    def next_to_do(self, after: Answer | None, taken: set[str]) -> Answer | None:
        """The next one that needs a marker and has none, going round to the start."""
        start = self.answers.index(after) + 1 if after else 0
        turn = self.answers[start:] + self.answers[:start]
        return next((a for a in turn if a.state in TO_DO and a.handle not in taken), None)

    def comments(self) -> list[tuple[str, str]]:
        """Each line of the markers' comments, the commonest first, with a student who got it."""
        counts: Counter[str] = Counter()
        first: dict[str, str] = {}
        for answer in self.answers:
            _, words = ticks_and_words(self.question.rubric, answer.given.comment)
            for line in map(str.strip, words.split("\n")):
                if line and not line.startswith(tuple(SIGNS.values())):
                    counts[line] += 1
                    first.setdefault(line, answer.student)
        return [(line, first[line]) for line, _ in counts.most_common()]


def _state(mark: Mark, most: float) -> str:
    if mark.manual is None:
        return "unmarked" if mark.auto is None else "blank"
    return "in doubt" if mark.needs_a_look or not 0 <= mark.manual <= most else "marked"
