"""Daily demand laid out as a calendar: a row a week, a column a weekday, and NaN when closed.

Every estimate here has one row more than the calendar. Its row t uses only the weeks before t,
so the last row is for the coming week.
"""

import numpy as np

MEMORY = 8  # weeks


def _mean_before(values: np.ndarray, weeks: int | None, *, pooled: bool) -> np.ndarray:
    known = ~np.isnan(values)
    sums = np.zeros((2, len(values) + 1, 7))
    sums[:, 1:] = np.cumsum([np.where(known, values, 0), known], axis=1)
    if weeks:
        sums[:, weeks:] -= sums[:, :-weeks].copy()
    total, count = sums.sum(axis=2, keepdims=True) if pooled else sums
    return total / np.where(count > 0, count, np.nan)


def weekday_forecast(calendar: np.ndarray, weeks: int | None = MEMORY) -> np.ndarray:
    """The mean of the same weekday over the last ``weeks`` weeks, or over all of them."""
    return _mean_before(calendar, weeks, pooled=False)


def forecast_errors(calendar: np.ndarray, forecast: np.ndarray) -> np.ndarray:
    """Demand − forecast, with NaN in the first weeks, whose forecasts had little to go on."""
    errors = calendar - forecast[: len(calendar)]
    errors[:MEMORY] = np.nan
    return errors


def running_rmse(calendar: np.ndarray, forecast: np.ndarray) -> np.ndarray:
    """The RMSE of all the forecasts so far."""
    return np.sqrt(_mean_before(forecast_errors(calendar, forecast) ** 2, None, pooled=True))


def running_normal(calendar: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the standard deviation of all the open days so far, whatever the weekday."""
    mean, square = (_mean_before(calendar**power, None, pooled=True) for power in (1, 2))
    return mean, np.sqrt(np.maximum(square - mean**2, 0))


def score(
    demand: np.ndarray, orders: np.ndarray, underage: float, overage: float
) -> tuple[float, float]:
    """The mismatch cost of an average open day, and the share of open days with enough."""
    spare = (orders - demand)[~np.isnan(demand)]
    return np.maximum(overage * spare, -underage * spare).mean(), (spare >= 0).mean()
