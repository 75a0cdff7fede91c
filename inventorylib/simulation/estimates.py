"""Averages from independent runs, each with a 95% confidence interval."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special


@dataclass(frozen=True)
class Estimate:
    """A simulated average, with the ends of its 95% confidence interval.

    >>> cost = Estimate(mean=306.2, low=303.9, high=308.5)
    >>> 306.68 in cost
    True
    >>> f"{cost:.0f}"
    '306 (304 to 308)'
    """

    mean: float
    low: float
    high: float

    def __contains__(self, value: float) -> bool:
        rounding = 1e-9 * abs(self.mean)
        return bool(self.low - rounding <= value <= self.high + rounding)

    def __float__(self) -> float:
        return self.mean

    def __format__(self, spec: str) -> str:
        spec = spec or (",.2f" if abs(self.mean) > 1 else ".4f")
        return f"{self.mean:{spec}} ({self.low:{spec}} to {self.high:{spec}})"

    def __repr__(self) -> str:
        return format(self)


def estimate_ratio(amounts: np.ndarray, per: np.ndarray) -> Estimate:
    """Estimate an amount per unit of something else, from each run's total of both."""
    mean, error = _ratio_and_margin(amounts, per)
    return Estimate(mean, mean - error, mean + error)


def estimate_service(failed: np.ndarray, asked: np.ndarray, chances: float) -> Estimate:
    """Estimate the share served, from each run's totals and the number of chances to fail.

    Failures are rare, so mean ± margin would be too hopeful, and would have no width at all
    when none was seen. This is the Clopper-Pearson interval for the number of independent
    trials that would scatter as much as the runs did.
    """
    if asked.sum() <= 0 or chances == 0:
        served = 1 - failed.sum() / asked.sum() if asked.sum() > 0 else 1
        return Estimate(float(served), 0.0, 1.0)
    missed, margin = _ratio_and_margin(failed, asked)
    missed = min(max(missed, 0.0), 1.0)
    if math.isinf(margin):
        return Estimate(1 - missed, 0.0, 1.0)
    scatter = (margin / special.ndtri(0.975)) ** 2
    trials = missed * (1 - missed) / scatter if 0 < missed < 1 and scatter > 1e-18 else chances
    bad, good = missed * trials, (1 - missed) * trials
    low = special.betaincinv(good, bad + 1, 0.025) if good else 0.0
    high = special.betaincinv(good + 1, bad, 0.975) if bad else 1.0
    return Estimate(1 - missed, float(low), float(high))


def _ratio_and_margin(amounts: np.ndarray, per: np.ndarray) -> tuple[float, float]:
    ratio, runs = float(amounts.sum() / per.sum()), len(amounts)
    if runs < 2:
        return ratio, math.inf
    standard_error = np.std(amounts - ratio * per, ddof=1) / per.mean() / math.sqrt(runs)
    return ratio, float(special.stdtrit(runs - 1, 0.975) * standard_error)
