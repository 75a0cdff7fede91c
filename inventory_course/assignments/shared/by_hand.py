"""Exact working, and ways to reuse a table of mistakes in another problem."""

from collections.abc import Callable
from typing import Any

from inventory_course.checker import Mistake, Numbers, Working
from inventory_course.checker.working import Method

Slips = dict[str | Mistake, Method]
EXACT = Working()


def carried(slips: Slips, onward: Callable[[Numbers, Working, float], Any]) -> Slips:
    """The same slips, with each wrong figure taken on through a later step."""

    def through(slip: Method) -> Method:
        return lambda p, t: onward(p, t, slip(p, t))

    return {key: through(slip) for key, slip in slips.items()}


def seen_as(view: Callable[[Numbers], Numbers], slips: Slips) -> Slips:
    """The same slips, for a story whose numbers ``view`` turns into the ones they expect."""

    def viewed(slip: Method) -> Method:
        return lambda p, t: slip(view(p), t)

    return {key: viewed(slip) for key, slip in slips.items()}
