"""Numerical plumbing that works on one item or on an array of them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ._checks import NoSolutionError, Number
from ._result import html_table, plain

TOLERANCE = 1e-10
STEPS_KEPT = 50
MOST_STEPS = 200_000


class Step(NamedTuple):
    """One round of a (Q, R) iteration: a quantity, and the reorder point that suits it."""

    quantity: Number
    reorder_point: Number


class Steps(tuple[Step, ...]):
    """The rounds of an iteration in order, at most 50. The last is always the answer."""

    def _repr_html_(self) -> str | None:
        if not self or np.ndim(self[0].quantity):
            return None
        return html_table(["step", *Step._fields], [[n, *step] for n, step in enumerate(self)])


def iterate(improve: Callable[..., tuple[Number, Number]], start: Number, *inputs: Any) -> Steps:
    """Repeat ``reorder_point, quantity = improve(quantity, *inputs)`` until nothing moves."""
    quantity, steps = start, list[Step]()
    for _ in range(MOST_STEPS):
        reorder_point, better = improve(quantity, *inputs)
        if isinstance(better, np.ndarray) and better.ndim:
            quantity = np.broadcast_to(quantity, better.shape)
        steps[STEPS_KEPT - 1 :] = [Step(plain(quantity), plain(reorder_point))]
        moving = abs(better - quantity) > TOLERANCE * quantity
        many = isinstance(moving, np.ndarray)
        count = np.count_nonzero(moving) if many else moving
        if not count:
            return Steps(steps)
        if many and count < moving.size / 2:  # A few slow items need not hold up the rest.
            slow = iterate(improve, better[moving], *(pick(each, moving) for each in inputs))
            last = Step(quantity.copy(), np.broadcast_to(reorder_point, moving.shape).copy())
            last.quantity[moving], last.reorder_point[moving] = slow[-1]
            return Steps([*steps[: STEPS_KEPT - 1], last])
        quantity = better
    raise NoSolutionError(
        "The iteration does not settle, because the target is at the very edge of those that "
        "have a solution. Raise it a little, or give a quantity."
    )


def pick(value: Any, chosen: np.ndarray) -> Any:
    """The chosen items of an array, or of a demand that holds arrays."""
    if not getattr(value, "shape", None):
        return value
    if isinstance(value, np.ndarray):
        return np.broadcast_to(value, chosen.shape)[chosen]
    return type(value)(pick(value.mean, chosen), pick(value.sd, chosen))


def first_true(holds: Callable[[Number], Any], low: Number, high: Number) -> Number:
    """By bisection, where ``holds`` turns from false (at ``low``) to true (at ``high``)."""
    for _ in range(60):
        middle = (low + high) / 2
        found = holds(middle)
        low, high = np.where(found, low, middle), np.where(found, middle, high)
    return plain(high)


def where(condition: Any, yes: Number, no: Number) -> Number:
    """``np.where``, without the cost of making arrays when there is one item."""
    if np.ndarray not in (type(condition), type(yes), type(no)):
        return yes if condition else no
    return plain(np.where(condition, yes, no))


def ratio(top: Number, bottom: Number, otherwise: float) -> Number:
    """``top / bottom``, and ``otherwise`` where ``bottom`` is 0."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return plain(np.where(bottom == 0, otherwise, np.divide(top, bottom)))
