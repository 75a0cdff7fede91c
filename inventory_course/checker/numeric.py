"""A part that is answered with a number, or with a few."""

import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, permutations, product
from typing import Any

from inventory_course.checker.forms import QUANTITY, Band, Form, FormError, read_numbers
from inventory_course.checker.mistakes import Mistake
from inventory_course.checker.parts import Context, Part, filled
from inventory_course.checker.variants import Numbers
from inventory_course.checker.verdicts import FOLLOWED, RIGHT, Verdict, sentences, slip
from inventory_course.checker.working import Method, Working, figures, outcomes

Bands = tuple[Band, ...]
NOTHING: Mapping[str, float] = {}


def within(values: Sequence[float], bands: Bands) -> bool:
    """Whether each value is in its band. No value is within a way that does not apply."""
    return bool(bands) and all(map(Band.holds, bands, values))


def _is_rounding(value: float, exact: float) -> bool:
    """Whether ``value`` is ``exact`` to a few decimals, and near enough not to be so by chance."""
    roundings = [round(exact, decimals) for decimals in range(4)]
    return value in roundings and abs(value - exact) <= 0.1 * abs(exact)


@dataclass(eq=False, kw_only=True)
class Computed(Part):
    """A part whose answer is figures: what numbers and functions have in common.

    ``answer(p)`` is exact. ``by_hand(p, t)`` is the same by table and calculator, or a list of
    such methods, and sets the tolerance. Each mistake is a wrong method, also of ``(p, t)``.

    If it is a decision, ``cost(p, x)`` is the expected cost of deciding ``x``, in ``cost_unit``.
    Where money is not the whole story, ``consequence(p, x)`` gives a sentence of its own.
    """

    answer: Any
    by_hand: Method | Sequence[Method] = ()
    form: Form | Sequence[Form] = QUANTITY
    cost: Callable[..., float] | None = None
    cost_unit: str = ""
    consequence: Callable[..., str] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.methods = [self.by_hand] if callable(self.by_hand) else list(self.by_hand)
        self.forms = [self.form] if isinstance(self.form, Form) else list(self.form)
        self._results: dict[tuple[Any, ...], Any] = {}

    def _bands(self, results: list[tuple[float, ...]]) -> Bands:
        if not results:
            return ()
        if len(results[0]) != len(self.forms):
            raise TypeError(f"{self.name} gives {len(results[0])} figures: give a form for each.")
        return tuple(map(Band.around, zip(*results, strict=True), self.forms))

    def _once(self, p: Numbers, key: tuple[Any, ...], work: Callable[[], Any]) -> Any:
        """Remember recent results, since a variant is vetted, checked and graded in turn."""
        try:
            key = (pickle.dumps(vars(p)), *key)
        except (pickle.PicklingError, AttributeError, TypeError):
            return work()
        if key not in self._results:
            if len(self._results) > 1000:
                self._results.clear()
            self._results[key] = work()
        return self._results[key]

    def exact(self, p: Numbers) -> tuple[float, ...]:
        """The answer at full precision."""
        return self._once(p, ("exact",), lambda: figures(filled(self.answer, p)))

    def vet_figures(self, values: Sequence[float]) -> None:
        """Raise FormError for a figure that no answer of its form could be."""
        for form, value in zip(self.forms, values, strict=True):
            form.vet(value)

    def accepted(self, p: Numbers) -> Bands:
        """The answers that are right."""

        def work() -> Bands:
            by_hand = [result for method in self.methods for result in outcomes(method, p)]
            return self._bands([self.exact(p), *by_hand])

        return self._once(p, ("accepted",), work)

    def mistaken(self, mistake: Mistake, p: Numbers, given: Mapping[str, float] = NOTHING) -> Bands:
        """The answers that a mistake leads to; none where it does not apply."""
        way = self.known[mistake]
        method = way if callable(way) else lambda p, t: way
        key = (mistake, *given.items())
        return self._once(p, key, lambda: self._bands(outcomes(method, p, given)))

    def price(self, p: Numbers, values: Sequence[float]) -> str:
        """What a wrong decision would do to the business."""
        outcome = ""
        with suppress(Exception):  # a decision so odd that it has no cost
            if self.consequence is not None:
                outcome = self.consequence(p, *values)
            if self.cost is not None:
                extra = float(self.cost(p, *values) - self.cost(p, *self.exact(p)))
                if extra >= 0.005:
                    amount = f"{extra:,.0f}" if extra >= 100 else f"{extra:.2f}"
                    cost = sentences(amount, self.cost_unit)
                    dearer = f"On average, your decision would cost {cost} more than the best one."
                    return sentences(outcome, dearer)
                if extra > -0.005 and not outcome:
                    return "Your decision would cost next to nothing more than the best one."
        return outcome


@dataclass(eq=False, kw_only=True)
class Number(Computed):
    """A numeric answer. ``otherwise`` is the advice for one that no mistake explains."""

    otherwise: str = ""

    def instruction(self, p: Numbers) -> str:
        if len(self.forms) == 1:
            return self.forms[0].wording
        return f"{len(self.forms)} numbers with commas between them"

    def stub(self) -> str:
        return f"{self.name} = {', '.join(['...'] * len(self.forms))}"

    def is_fair(self, p: Numbers) -> bool:
        right = self.accepted(p)
        wrong = [bands for mistake in self.vetoing if (bands := self.mistaken(mistake, p))]
        if any(all(map(Band.meets, right, bands)) for bands in wrong):
            return False
        return not any(within([b.exact for b in one], two) for one, two in permutations(wrong, 2))

    def vet(self, answer: Any, p: Numbers) -> None:
        self.vet_figures(read_numbers(answer, len(self.forms)))

    def as_text(self, answer: Any, p: Numbers) -> str:
        with suppress(FormError):
            figures = read_numbers(answer, len(self.forms))
            return ", ".join(f"{x:.6g}" if abs(x) < 1e5 else f"{x:.10g}" for x in figures)
        return ""

    def builds_on(self, p: Numbers) -> set[str]:
        """The names of the earlier parts that the hand calculation uses."""
        working = Working()
        for method in self.methods:
            method(p, working)
        return working.asked

    def _starting_points(self, context: Context) -> Iterator[Mapping[str, float]]:
        """Each set of their own earlier answers that the student may have used, best first."""
        names = sorted(self.builds_on(context.p) & context.earlier.keys())
        sets = [used for n in range(len(names)) for used in combinations(names, n + 1)]
        for used in sorted(sets, key=lambda used: len(context.astray.intersection(used))):
            yield {name: context.earlier[name] for name in used}

    def assess(self, answer: Any, context: Context) -> Verdict:
        p, values = context.p, read_numbers(answer, len(self.forms))
        if within(values, self.accepted(p)):
            return RIGHT
        starts = list(self._starting_points(context))
        # From a wrong start the methods part company, and what lies between them earns nothing.
        for given, method in product(starts, self.methods):
            if within(values, self._bands(outcomes(method, p, given))):
                return FOLLOWED if context.astray.intersection(given) else RIGHT

        def distance(bands: Bands) -> float:
            return sum(abs(band.exact - value) for band, value in zip(bands, values, strict=True))

        for given in [NOTHING, *starts]:
            ways = {mistake: self.mistaken(mistake, p, given) for mistake in self.known}
            if fits := {m: distance(bands) for m, bands in ways.items() if within(values, bands)}:
                mistake = min(fits, key=fits.__getitem__)
                price = self.price(p, values) if mistake.priced else ""
                return slip(mistake, sentences(self._doubt(values, fits.keys() - {mistake}), price))
        self.vet_figures(values)
        return Verdict("wrong", 0, sentences(self._advice(p, values), self.price(p, values)))

    def _doubt(self, values: tuple[float, ...], rivals: set[Mistake]) -> str:
        """An answer may fit several mistakes, and a small count may fit one by chance."""
        if rivals:
            titles = " or ".join(sorted(f"“{mistake.title}”" for mistake in rivals))
            return f"If that is not what you did, nearly the same answer comes from {titles}."
        if self.forms[0].kind == "count" and len(values) == 1 and 0 <= values[0] <= 20:
            return "That slip is the usual cause of this answer, but yours may have another."
        return ""

    def _advice(self, p: Numbers, values: tuple[float, ...]) -> str:
        """What to say of a wrong answer that no known mistake explains."""
        pairs = list(zip(values, self.exact(p), strict=True))
        if all(form.kind != "count" for form in self.forms):
            if all(_is_rounding(v, x) for v, x in pairs):
                return "This looks rounded too far. Give it with more decimals."
            if not self.otherwise and all(abs(v - x) <= 0.02 * abs(x) for v, x in pairs):
                return "It is close. Look for a small term left out, or for rounding too early."
        usual = "Work through it again a step at a time, with the unit beside each figure."
        return " ".join(self.otherwise.split()) or usual
