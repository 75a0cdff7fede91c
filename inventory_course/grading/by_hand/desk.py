"""What a marker's page can ask for: an answer to look at, and a mark to be saved."""

import contextlib
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from inventory_course.grading.by_hand.claims import Claims
from inventory_course.grading.by_hand.names import Names
from inventory_course.grading.by_hand.pile import Answer, Pile
from inventory_course.grading.by_hand.questions import Question, questions_of
from inventory_course.grading.by_hand.rubrics import SIGNS, comment_of, ticks_and_words
from inventory_course.grading.by_hand.view import version_of, view_of
from inventory_course.grading.by_hand.work import Work
from inventory_course.grading.gradebook.database import Book, open_gradebook
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.intake import students_on_file
from inventory_course.grading.gradebook.records import Records, exclusively
from inventory_course.grading.master import Course
from inventory_course.messages import CourseError

View = dict[str, Any]

_LOCK_SECONDS = 20
_CHANGES = {
    "answer": "This answer was replaced while you were reading it. The new one is shown now.",
    "question": "The question's points or its rubric changed while you were marking.",
    "mark": "Someone else changed this mark while you were reading the answer.",
}


@dataclass(frozen=True)
class Place:
    """Where one open page is."""

    marker: str
    """A name that the page makes up for itself."""
    question: str = ""
    answer: str = ""
    named: bool = False


@dataclass(frozen=True)
class Draft:
    """What a marker has entered, and the version of the answer that they saw."""

    version: dict[str, str]
    mark: str
    """As it was typed. Nothing at all takes the mark away."""
    ticks: list[float] = field(default_factory=list)
    words: str = ""


class Overtaken(CourseError):
    """A save was refused, since what it rested on has changed. ``view`` is how things stand."""

    def __init__(self, reason: str, view: View) -> None:
        super().__init__(reason)
        self.view = view


class Desk:
    """One assignment's written answers. Every request reads the gradebook anew."""

    def __init__(self, root: Path, assignment: str) -> None:
        self.course = Course(root, assignment)
        self._read_at: list[tuple[str, int]] = []
        self._markers: set[str] = set()
        self._questions = self._read_questions()
        if not any(self.course.folder("autograded", s).is_dir() for s in self._students()):
            raise CourseError(
                f"No work on {assignment} has been graded yet, so there is nothing to mark. "
                f"First: inventory-course grade {assignment} submissions.zip"
            )

    def _students(self) -> set[str]:
        return {*students_on_file(self.course), *Records(self.course.state).students()}

    def _read_questions(self) -> list[Question]:
        if questions := questions_of(self.course):
            return questions
        raise CourseError(
            f"{self.course.assignment} has no written answers: tests mark all of it. To change a "
            "test's mark, use Formgrader, or type the score into the grades file."
        )

    def _keep_up(self, book: Book) -> None:
        """Read the solution and the class again if either has been written since."""
        course, name = self.course, self.course.assignment
        files = [*course.folder("source", ".").glob("*.*"), *course.state.glob("class.json")]
        stamps = sorted((path.name, path.stat().st_mtime_ns) for path in files if path.is_file())
        if stamps != self._read_at:
            if self._read_at:
                self.course = Course(course.root, name)
                self._questions = self._read_questions()
            people = book.gradebook.students
            names = {
                one.id: f"{one.first_name or ''} {one.last_name or ''}".strip() for one in people
            }
            self._names, self._read_at = Names(self.course, names), stamps
        if any(book.max_points.get(one.key) != one.points for one in self._questions):
            raise self._grade_first()

    def _grade_first(self) -> CourseError:
        return CourseError(
            "The questions or their points have changed since the work was graded. "
            f"Run this, and then try again: inventory-course grade {self.course.assignment}"
        )

    @contextlib.contextmanager
    def _in_turn(self) -> Iterator[None]:
        """Keep every other ``mark`` in this folder waiting, for the moment that a request takes."""
        self.course.state.mkdir(parents=True, exist_ok=True)
        try:
            held = FileLock(self.course.state.parent / "marking.lock").acquire(_LOCK_SECONDS)
        except Timeout:
            raise CourseError(
                "Another `inventory-course mark` in this folder does not answer. "
                "Stop it, and try again."
            ) from None
        with held:
            yield

    @contextlib.contextmanager
    def _piles(self) -> Iterator[tuple[Book, dict[str, Pile]]]:
        with self._in_turn(), open_gradebook(self.course) as book:
            self._keep_up(book)
            yield book, {one.name: Pile(self.course, book, one) for one in self._questions}

    def left_to_mark(self) -> int:
        """How many answers, to all questions, have no mark or one that is in doubt."""
        with self._piles() as (_, piles):
            return sum(len(pile.to_do) for pile in piles.values())

    def show(self, place: Place, *, onward: bool = False) -> View:
        """The answer asked for. If none is, or ``onward``, the next that needs a marker."""
        with self._piles() as (_, piles):
            unfinished = (pile for pile in piles.values() if pile.to_do)
            pile = piles.get(place.question) or next(unfinished, next(iter(piles.values())))
            return self._show(piles, pile, place, onward=onward)

    def _show(self, piles: dict[str, Pile], pile: Pile, place: Place, *, onward: bool) -> View:
        if not pile.answers:
            raise CourseError(
                "No graded work has this question. Run this, and then try again: "
                f"inventory-course grade {self.course.assignment}"
            )
        claims, answer = Claims(self.course.state), pile.find(place.answer)
        taken = claims.of_others(place.marker, pile.question.name)
        if onward or answer is None:
            answer = pile.next_to_do(answer, taken) or answer or pile.answers[0]
        claims.take(place.marker, pile.question.name, answer.handle)
        self._markers.add(place.marker)
        work = Work(self.course, pile.question, answer.student)
        view = view_of(pile, answer, work, self._names, named=place.named)
        if answer.handle in taken:
            view["notices"].append("Another marker has this answer open.")
        view["questions"] = [
            {"question": name, "title": one.question.title, "left": len(one.to_do)}
            for name, one in piles.items()
        ]
        return view

    def save(self, place: Place, draft: Draft) -> View:
        """Write a mark and its comment, and give the next answer that needs a marker."""
        with self._piles() as (book, piles), self._apart_from_grading():
            pile = self._pile_now(book, piles, place)
            if (answer := pile.find(place.answer)) is None:
                raise self._gone()
            question, work = pile.question, Work(self.course, pile.question, answer.student)
            now = version_of(answer, work)
            changed = [name for name in _CHANGES if now[name] != draft.version.get(name)]
            if not changed:
                self._require_graded_as_it_stands(question, answer)
                points = read_mark(draft.mark, question.points)
                comment = self._comment(question, answer, draft)
                if not book.give(answer.student, question.key, answer.given, points, comment):
                    changed = ["mark"]
            pile = self._pile_now(book, piles, place)
            onward = not changed and bool(draft.mark.strip())
            view = self._show(piles, pile, place, onward=onward)
        if changed:
            raise Overtaken(_CHANGES[changed[0]], view)
        return view

    def _pile_now(self, book: Book, piles: dict[str, Pile], place: Place) -> Pile:
        if place.question not in piles:
            raise self._gone()
        piles[place.question] = Pile(self.course, book, piles[place.question].question)
        return piles[place.question]

    def _gone(self) -> CourseError:
        return CourseError(
            "This answer is no longer among the graded work. Run this, and then try again: "
            f"inventory-course grade {self.course.assignment}"
        )

    def _apart_from_grading(self) -> contextlib.AbstractContextManager[object]:
        try:
            return exclusively(self.course.root)
        except CourseError:
            raise CourseError(
                "Another command, such as grade, is at work in this folder. "
                "Save again when it has finished."
            ) from None

    def _require_graded_as_it_stands(self, question: Question, answer: Answer) -> None:
        """Otherwise the next ``grade`` would put the new mark in doubt."""
        record = Records(self.course.state).get(answer.student)
        if record.worth.get(question.name, question.points) != question.points:
            raise self._grade_first()

    def _comment(self, question: Question, answer: Answer, draft: Draft) -> str:
        if len(draft.ticks) not in (0, len(question.rubric)) or set(draft.ticks) - set(SIGNS):
            raise CourseError("The ticks do not fit the rubric. Load the page again.")
        lines = draft.words.encode(errors="replace").decode().strip().split("\n")
        # A line that was shown with a name hidden, and is unchanged, keeps the name.
        old = ticks_and_words(question.rubric, answer.given.comment)[1].split("\n")
        whole = {self._names.hide(line, answer.student): line for line in old}
        words = "\n".join(whole.get(line, line) for line in lines)
        return comment_of(question.rubric, draft.ticks, words)

    def stay(self, place: Place) -> None:
        """Renew a page's claim on its answer."""
        with self._in_turn():
            Claims(self.course.state).take(place.marker, place.question, place.answer)

    def leave(self, *markers: str) -> None:
        """Free the answers of these pages, or of all that this desk has served."""
        with self._in_turn():
            claims = Claims(self.course.state)
            for marker in markers or self._markers:
                claims.release(marker)


def read_mark(typed: str, most: float) -> float | None:
    """A mark with a decimal point or comma, or None for an empty box."""
    text = unicodedata.normalize("NFKC", typed).strip().replace(",", ".")
    if not text:
        return None
    if not re.fullmatch(r"\d+\.?\d*|\.\d+", text) or round(float(text), 4) > round(most, 4):
        raise CourseError(f"A mark is a number from 0 to {number(most)}, not “{typed[:20]}”.")
    return most if round(float(text), 4) == round(most, 4) else float(text)
