"""Running a mended ``draw`` on the choices that the released one made.

So a student keeps every number, while a hidden figure that is worked out from them may be mended.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from inventory_course.checker.variants import Draw

Drawing = Callable[[Draw], Mapping[str, Any] | None]
Call = tuple[str, tuple[float, ...], Any]
"""What was asked of a Draw, with which arguments, and what it gave."""


class _Replay(Draw):
    """Gives the results of ``earlier`` calls again, and draws any other from the seed.

    A call is known by its place if ``in_order``, and otherwise by its arguments.
    """

    def __init__(
        self, seed: Sequence[str | int], earlier: Sequence[Call] = (), *, in_order: bool = False
    ) -> None:
        self._fresh, self._in_order = Draw(*seed), in_order
        self.unused = list(earlier)
        self.calls: list[Call] = []

    def _give(self, method: str, *arguments: float) -> Any:
        for index, (its_method, its_arguments, result) in enumerate(self.unused):
            if its_method == method and (self._in_order or its_arguments == arguments):
                del self.unused[index]
                return result
        result = getattr(self._fresh, method)(*arguments)
        self.calls.append((method, arguments, result))
        return result

    def _below(self, limit: int) -> int:  # The place in a list, whose items may have been mended.
        return int(self._give("_below", limit))

    def between(self, low: float, high: float, step: float = 1) -> Any:
        return self._give("between", low, high, step)

    def bell(self, mean: float, sd: float) -> int:
        return int(self._give("bell", mean, sd))


def _same(one: object, other: object) -> bool:
    return one == other if isinstance(one, int | float) else repr(one) == repr(other)


def redrawn(released: Drawing, mended: Drawing, *seed: str | int) -> dict[str, Any] | None:
    """The released numbers, with the mended draw's new and hidden ones.

    None if the mended draw rejects the numbers that the student can read, or cannot give them.
    """
    first = _Replay(seed)
    dealt = released(first) or {}
    visible = {name: value for name, value in dealt.items() if not name.startswith("_")}
    fits = []
    for in_order in (False, True):
        again = _Replay([*seed, "added"], first.calls, in_order=in_order)
        with suppress(ArithmeticError, LookupError, ValueError):  # choices that make no sense here
            if (drawn := mended(again)) is None:
                continue
            if all(_same(v, drawn.get(name, v)) for name, v in visible.items()):
                fits.append((len(again.unused), {**dealt, **drawn, **visible}))
    return min(fits, key=lambda fit: fit[0])[1] if fits else None
