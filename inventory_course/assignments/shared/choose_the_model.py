"""Choose-the-model questions, in which each student is dealt a few of several short cases."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from inventory_course.checker import Choice, Draw, Numbers, Problem


class Case(NamedTuple):
    """A situation, the label of the option that fits it, and the fact that settles that."""

    answer: str
    story: str
    reason: str


def choose_for_cases(
    key: str,
    *,
    title: str,
    story: str,
    names: Sequence[str],
    cases: Mapping[str, Case],
    options: Mapping[str, str],
    confusions: Mapping[str, Mapping[str, list[str]]],
    replies: Mapping[str, str] | None = None,
    section: str,
    hints: Sequence[str],
) -> Problem:
    """A problem with a part for each of ``names``, which are dealt cases with different answers.

    ``confusions`` gives, for each right label, the wrong labels that each mistake leads to.
    Where one mistake leads to several, ``replies`` tells them apart.
    """

    def draw(r: Draw) -> dict[str, Any] | None:
        dealt = r.shuffled(cases)[: len(names)]
        answers = {cases[name].answer for name in dealt}
        return {"cases": dealt} if len(answers) == len(names) else None

    def part(place: int, name: str) -> Choice:
        def case(p: Numbers) -> Case:
            return cases[p.cases[place]]

        def labels(mistake: str) -> Callable[[Numbers], list[str] | None]:
            return lambda p: confusions[case(p).answer].get(mistake)

        return Choice(
            name,
            ask=lambda p: case(p).story,
            section=section,
            options=options,
            answer=lambda p: case(p).answer,
            mistakes={slip: labels(slip) for slips in confusions.values() for slip in slips},
            replies=replies or {},
            hints=hints,
            solution=lambda p: f'{case(p).reason} The answer is **"{case(p).answer}"**.',
        )

    parts = [part(place, name) for place, name in enumerate(names)]
    return Problem(key, title=title, draw=draw, story=story, parts=parts)


def mistake_for_each(mistakes: Mapping[str, str]) -> dict[str, dict[str, list[str]]]:
    """The ``confusions`` where each label, if it is wrong, always stands for the same mistake."""
    return {
        right: {mistake: [label] for label, mistake in mistakes.items() if label != right}
        for right in mistakes
    }
