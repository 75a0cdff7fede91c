"""From demand in one period to demand over any span of time, and from forecasts to σ."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import Number, checked, finite, listed, non_negative, require
from ._result import Result, about
from .demand import Normal


@checked(periods=non_negative)
def demand_over(*, mean: Number, sd: Number, periods: Number) -> Normal:
    """Demand over ``periods`` independent periods: mean × periods, and sd × √periods.

    This also changes the time unit. A week is 1/52 of a year:

    >>> week = demand_over(mean=13_000, sd=1_316, periods=1 / 52)
    >>> round(week.mean), round(week.sd, 1)
    (250, 182.5)
    """
    return lead_time_demand(mean=mean, sd=sd, lead_time=periods)


@checked()
def lead_time_demand(
    *, mean: Number, sd: Number, lead_time: Number, lead_time_sd: Number = 0
) -> Normal:
    """Demand while an order is on its way: mean λL, and variance L σ_d² + λ² σ_L².

    ``mean`` (λ) and ``sd`` (σ_d) describe one period. ``lead_time`` (L) and ``lead_time_sd`` (σ_L)
    are counted in those same periods.

    >>> batteries = lead_time_demand(mean=150, sd=16, lead_time=5, lead_time_sd=1)
    >>> batteries.mean, round(batteries.sd, 2)
    (750.0, 154.21)
    """
    variance = lead_time * sd**2 + mean**2 * lead_time_sd**2
    return Normal(mean * lead_time, np.sqrt(variance))


@dataclass(frozen=True)
class ForecastError(Result):
    """How far forecasts fell from demand."""

    bias: float = about("mean of demand − forecast")
    mse: float = about("mean squared error, in units²")
    rmse: float = about("its square root: the σ to plan with")
    mad: float = about("mean absolute error; for normal errors σ ≈ 1.25 MAD")


@checked(actual=listed(finite), forecast=finite)
def forecast_error(actual: Any, forecast: Any) -> ForecastError:
    """Measure forecasts against the demand that came. ``forecast`` may be one number for all.

    >>> forecast_error([13, 6], forecast=[10, 10]).mse
    12.5
    """
    require(np.ndim(forecast) <= 1, "forecast must be one number, or a flat list like actual.")
    error = actual - forecast
    mse = np.mean(error**2)
    return ForecastError(bias=error.mean(), mse=mse, rmse=np.sqrt(mse), mad=abs(error).mean())
