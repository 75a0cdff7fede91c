"""Choose-the-model questions, in which each student is dealt a few of several short cases."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from inventory_course.checker import Choice, Draw, Numbers


class Case(NamedTuple):
    """A situation, the label of the option that fits it, and the fact that settles that."""

    answer: str
    story: str
    reason: str


def dealing(cases: Mapping[str, Case], count: int) -> Callable[[Draw], dict[str, Any] | None]:
    """A draw of ``count`` cases with different answers, under the name ``cases``."""

    def draw(r: Draw) -> dict[str, Any] | None:
        dealt = r.shuffled(cases)[:count]
        return {"cases": dealt} if len({cases[key].answer for key in dealt}) == count else None

    return draw


def choices(
    names: Sequence[str],
    cases: Mapping[str, Case],
    *,
    options: Mapping[str, str],
    confusions: Mapping[str, Mapping[str, list[str]]],
    replies: Mapping[str, str] | None = None,
    section: str,
    hints: Sequence[str],
) -> list[Choice]:
    """A part for each case dealt.

    ``confusions`` gives, for each right label, the wrong labels that each mistake leads to.
    Where one mistake leads to several, ``replies`` tells them apart.
    """

    def part(place: int, name: str) -> Choice:
        def case(p: Numbers) -> Case:
            return cases[p.cases[place]]

        def labels(key: str) -> Callable[[Numbers], list[str] | None]:
            return lambda p: confusions[case(p).answer].get(key)

        return Choice(
            name,
            ask=lambda p: case(p).story,
            section=section,
            options=options,
            answer=lambda p: case(p).answer,
            mistakes={key: labels(key) for slips in confusions.values() for key in slips},
            replies=replies or {},
            hints=hints,
            solution=lambda p: f'{case(p).reason} The answer is **"{case(p).answer}"**.',
        )

    return [part(place, name) for place, name in enumerate(names)]
