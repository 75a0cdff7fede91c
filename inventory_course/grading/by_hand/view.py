"""All that the page is sent about one answer."""

from dataclasses import replace
from typing import Any

from inventory_course.grading.by_hand.names import Names
from inventory_course.grading.by_hand.pile import Answer, Pile
from inventory_course.grading.by_hand.rubrics import ticks_and_words
from inventory_course.grading.by_hand.work import Work
from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.gradebook.records import Records, digest_of

_MOST_COMMENTS = 200


def version_of(answer: Answer, work: Work) -> dict[str, str]:
    """What a mark is given on. A save must bring it back, and it must still hold."""
    mark, question = answer.given.mark, work.question
    parts = {
        "answer": work.digest,
        "mark": (mark.manual, answer.given.comment),
        "question": (question.points, question.rubric),
    }
    # With the seed in it, a digest cannot be matched against a list of IDs.
    seed = work.course.seed.encode()
    return {name: digest_of([seed, ascii(part).encode()])[:16] for name, part in parts.items()}


def view_of(pile: Pile, answer: Answer, work: Work, names: Names, *, named: bool) -> dict[str, Any]:
    """The answer and its question. Unless it is ``named``, no name or ID is in it."""

    def shown(text: str) -> str:
        return text if named else names.hide(text, answer.student)

    names.note_id(answer.student, work.student_id)
    question, statement = pile.question, work.statement()
    ticks, words = ticks_and_words(question.rubric, answer.given.comment)
    pieces = (
        piece if piece.kind == "picture" else replace(piece, content=shown(piece.content))
        for piece in work.pieces()
    )
    return {
        "question": question.name,
        "points": question.points,
        "rubric": list(question.rubric.items()),
        "model": question.model,
        "asked": statement.question,
        "story": statement.story,
        # A figure is left as it is, though it may happen to be someone's number in the LMS.
        "parts": [
            vars(part if part.right else replace(part, theirs=shown(part.theirs)))
            for part in statement.parts
        ],
        "answer": answer.handle,
        "version": version_of(answer, work),
        "state": answer.state,
        "pieces": list(map(vars, pieces)),
        "mark": number(answer.given.mark.manual),
        "ticks": ticks,
        "words": shown(words),
        "notices": list(filter(None, [statement.notice, *_notices(answer, work)])),
        "pile": [
            {
                "answer": one.handle,
                "label": names.labels.get(one.student, one.student) if named else f"Answer {place}",
                "state": one.state,
                "mark": number(one.given.mark.manual),
            }
            for place, one in enumerate(pile.answers, start=1)
        ],
        # A comment that names its student is of no use for another.
        "comments": [
            line
            for line, student in pile.comments()[:_MOST_COMMENTS]
            if names.hide(line, student) == line
        ],
    }


def _notices(answer: Answer, work: Work) -> list[str]:
    mark, question, notices = answer.given.mark, work.question, []
    if answer.state == "blank":
        notices.append("This answer is blank, and has 0 unless you give it a mark.")
    if answer.state == "in doubt":
        terms = Records(work.course.state).get(answer.student).marked_on.get(question.name)
        given, most = number(mark.manual), number(question.points)
        if not 0 <= (mark.manual or 0) <= question.points:
            notices.append(f"The mark is {given}, which is not between 0 and {most}. Change it.")
        elif terms and terms.worth not in (None, question.points):
            notices.append(
                f"This was marked as {given} of {number(terms.worth)}, and is now worth {most}. "
                "Change the mark, or save it as it is to confirm it."
            )
        else:
            notices.append(
                f"The answer has changed since it was given {given}. "
                "Change the mark, or save it as it is to confirm it."
            )
    if mark.extra:
        notices.append(f"Extra credit of {number(mark.extra)}, given in Formgrader, is added.")
    if not question.slot.is_answer:
        notices.append("This is a task, so its work may also be elsewhere in the notebook.")
    return notices
