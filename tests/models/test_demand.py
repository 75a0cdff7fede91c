"""Distributions and loss functions, against mpmath, SciPy and direct sums."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import inventorylib as inv

PAIRS = [
    (inv.Normal(100, 25), stats.norm(100, 25)),
    (inv.Gamma(10, 5), stats.gamma(4, scale=2.5)),
    (inv.Gamma(10, 20), stats.gamma(0.25, scale=40)),
    (inv.Poisson(0.3), stats.poisson(0.3)),
    (inv.Poisson(10_000), stats.poisson(10_000)),
    (inv.Discrete([3, 0, 1, 2], [1 / 8, 1 / 8, 3 / 8, 3 / 8]), stats.binom(3, 0.5)),
    (inv.Empirical([1, 2, 1, 0]), stats.binom(2, 0.5)),
]
CHANCES = np.array([0.001, 0.1, 0.4, 0.6, 0.95, 0.99999])


def true_loss(frozen, x):
    if hasattr(frozen, "pmf"):
        values = np.arange(0, frozen.mean() + 40 * frozen.std() + 40)
        return np.maximum(values - x, 0) @ frozen.pmf(values)
    return integrate.quad(frozen.sf, x, frozen.isf(1e-16), limit=300)[0]


def test_loss_against_mpmath():
    with mpmath.workdps(60):
        for z in np.linspace(-30, 30, 601):
            exact = mpmath.npdf(z) - mpmath.mpf(z) * mpmath.ncdf(-z)
            assert abs(inv.normal_loss(z) / exact - 1) < 1e-11


@given(st.floats(-1000, 35))
def test_loss_inverse_undoes_loss(z):
    assert inv.normal_loss_inverse(inv.normal_loss(z)) == pytest.approx(z, abs=1e-9)


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_distribution_against_scipy(ours, theirs):
    levels = theirs.ppf(CHANCES)
    assert (ours.mean, ours.sd) == pytest.approx((theirs.mean(), theirs.std()))
    assert ours.quantile(CHANCES) == pytest.approx(levels)
    for x in [*levels, *(levels + 0.4), -2.5]:
        assert ours.cdf(x) == pytest.approx(theirs.cdf(x), abs=1e-12)
        assert ours.tail(x) == pytest.approx(theirs.sf(x), abs=1e-12)
        assert ours.loss(x) == pytest.approx(true_loss(theirs, x), rel=1e-6, abs=1e-10)
        height = "pmf" if ours.discrete else "pdf"
        assert getattr(ours, height)(x) == pytest.approx(getattr(theirs, height)(x))


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_samples_are_seeded_and_follow_the_distribution(ours, theirs):
    draws = ours.sample(40_000, 7)
    assert np.array_equal(draws, ours.sample(40_000, np.random.default_rng(7)))
    for x in theirs.ppf([0.1, 0.5, 0.9]):
        assert np.mean(draws <= x) == pytest.approx(theirs.cdf(x), abs=0.01)


@pytest.mark.parametrize(
    "frozen",
    [
        stats.norm(200, 50),
        stats.uniform(10, 30),
        stats.lognorm(1, scale=1e4),
        stats.triang(0.3, 5, 20),
        stats.expon(scale=1e-3),
        stats.poisson(7),
        stats.poisson(7, loc=3),
        stats.nbinom(3, 0.2),
        stats.randint(1, 9),
        stats.rv_discrete(values=([2, 5, 9], [0.2, 0.5, 0.3])),
    ],
)
def test_a_scipy_distribution_stands_in(frozen):
    order = inv.newsvendor(frozen, underage=3, overage=2)
    assert order.quantity == pytest.approx(frozen.ppf(0.6))
    assert order.shortage == pytest.approx(true_loss(frozen, order.quantity), rel=1e-5)


@given(st.lists(st.integers(1, 40), min_size=2, max_size=12))
def test_a_ratio_on_a_step_takes_that_step(counts):
    total = sum(counts)
    demand = inv.Discrete(range(len(counts)), [count / total for count in counts])
    for step in range(len(counts) - 1):
        chance = Fraction(sum(counts[: step + 1]), total)
        costs = {"underage": float(chance) * 0.3, "overage": float(1 - chance) * 0.3}
        assert inv.newsvendor(demand, **costs).quantity == step
        assert demand.quantile(float(chance) + 1e-7) == step + 1


def test_a_step_that_floating_point_misses():
    assert 0.7 + 0.1 < 0.8
    assert inv.Discrete([1, 2, 3], [0.7, 0.1, 0.2]).quantile(0.8) == 2


@pytest.mark.parametrize("certain", [inv.Normal(5, 0), inv.Gamma(5, 0), inv.Empirical([5, 5])])
def test_certain_demand(certain):
    assert list(certain.cdf([4.9, 5, 6])) == [0, 1, 1]
    assert list(certain.loss([3, 5, 6])) == [2, 0, 0]
    assert list(certain.quantile([0.01, 0.99])) == [5, 5]
    assert list(certain.sample(2, 0)) == [5, 5]


def test_no_demand_at_all():
    nothing = inv.Poisson(0)
    assert (nothing.quantile(0.99), nothing.loss(0), nothing.cdf(0), nothing.pmf(0)) == (0, 0, 1, 1)


def test_random_lead_time_against_simulation():
    rng = np.random.default_rng(3)
    days = rng.integers(2, 9, 200_000)  # Mean 5 and variance 4.
    totals = (rng.normal(30, 12, (len(days), 8)) * (np.arange(8) < days[:, None])).sum(axis=1)
    model = inv.lead_time_demand(mean=30, sd=12, lead_time=5, lead_time_sd=2)
    assert (model.mean, model.sd) == pytest.approx((totals.mean(), totals.std()), rel=0.005)


def test_forecast_error_by_hand():
    error = inv.forecast_error([12, 7, 10, 15], [10, 10, 10, 10])
    assert (error.bias, error.mse, error.mad) == (1, 9.5, 2.5)
    assert error.rmse == pytest.approx(9.5**0.5)


def test_gamma_describes_many_items():
    items = inv.Gamma([10, 10, 7], [5, 20, 0])
    skewed = stats.gamma([4, 0.25], scale=[2.5, 40])
    assert items.quantile(0.9) == pytest.approx([*skewed.ppf(0.9), 7])
    assert items.tail(6) == pytest.approx([*skewed.sf(6), 1])
