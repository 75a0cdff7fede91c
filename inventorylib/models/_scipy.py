"""Lets a frozen ``scipy.stats`` distribution stand in for one of the library's own."""

from typing import Any

import numpy as np
from scipy.special import expit

from ._checks import Number, require
from .demand import Demand, Normal, Size
from .discrete import Discrete, Poisson

MOST_VALUES = 5_000_000

# Nodes and weights of the tanh-sinh rule on (0, 1), which copes with an infinite end.
_GRID = np.arange(-256, 257) / 64
_NODES = expit(np.pi * np.sinh(_GRID))
_WEIGHTS = np.pi * np.cosh(_GRID) * _NODES * _NODES[::-1] / 64


class _Continuous(Demand):
    def __init__(self, frozen: Any) -> None:
        self.frozen, self.mean, self.sd = frozen, float(frozen.mean()), float(frozen.std())

    def _tail(self, x: Number) -> Number:
        return self.frozen.sf(x)

    def _quantile(self, p: Number) -> Number:
        return self.frozen.ppf(p)

    def _loss(self, x: Number) -> Number:
        chance = np.asarray(self._tail(x))
        excess = self.frozen.isf(chance[..., None] * _NODES) - np.asarray(x)[..., None]
        return chance * (np.where(np.isfinite(excess), np.maximum(excess, 0), 0) @ _WEIGHTS)

    def _sample(self, size: Size, rng: np.random.Generator) -> Number:
        return self.frozen.rvs(size=size, random_state=rng)


def as_demand(name: str, given: Any) -> Demand:
    """The argument called ``name`` as a ``Demand``."""
    if isinstance(given, Demand):
        return given
    try:
        mean, sd = given.mean(), given.std()
        lowest = given.support()[0]
    except (AttributeError, TypeError):
        raise ValueError(
            f"{name} must be a distribution, but it is {given!r:.60}. Use inv.Normal(mean, sd), "
            "with an sd of 0 for certain demand, or inv.Empirical(history) for a list."
        ) from None
    require(
        np.isfinite(mean + sd) & (mean >= 0),
        name + " has mean {mean:g} and sd {sd:g}. Both must be finite, and neither negative.",
        mean=mean,
        sd=sd,
    )
    family = getattr(given, "dist", given)
    if getattr(family, "name", "") == "norm":
        return Normal(mean, sd)
    require(
        np.ndim(mean) == 0, f"{name} describes many items, which takes inv.Normal or inv.Gamma."
    )
    if not hasattr(given, "pmf"):
        return _Continuous(given)
    if family.name == "poisson" and lowest == 0:
        return Poisson(mean)
    if hasattr(family, "xk"):
        return Discrete(family.xk - family.xk[0] + lowest, family.pk)
    first, last = given.ppf(1e-15), given.ppf(1 - 1e-14)
    too_wide = f"{name} spreads over more than {MOST_VALUES:,} values. Use a continuous model."
    require(last - first < MOST_VALUES, too_wide)
    values = np.arange(first, last + 1)
    return Discrete(values, given.pmf(values))
