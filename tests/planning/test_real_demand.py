from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

from inventory_course.datasets import bakery, by_week, restaurant
from inventory_course.planning import weekdays


def test_the_data_are_whole_and_carry_their_licence():
    assert restaurant().shape == (765, 7) and (restaurant().sum(axis=1) == 0).sum() == 5
    assert restaurant().iloc[0].tolist() == [6, 6, 12, 40, 23, 50, 36]
    assert bakery().shape == (1215, 105)
    assert bakery()["02-101"].iloc[:3].tolist() == [254, 538, 132]
    licence = files("inventory_course.datasets") / "ddop" / "LICENSE"
    assert "The ddop developers" in licence.read_text(encoding="utf-8")


def test_a_calendar_starts_on_the_first_monday():
    daily = pd.Series(range(18), pd.date_range("2024-01-06", periods=18))  # From a Saturday.
    assert by_week(daily)["Mon"].to_dict() == {1: 2, 2: 9}
    with pytest.raises(ValueError, match="a row for every day"):
        by_week(daily.drop(daily.index[4]))


def test_the_weekday_forecast_agrees_with_pandas():
    calendar = by_week(bakery()["31-101"].where(lambda sold: sold > 0))
    expected = calendar.rolling(8, min_periods=1).mean()
    forecast = weekdays.weekday_forecast(calendar.to_numpy())
    np.testing.assert_allclose(forecast[1:], expected)
    rmse = np.sqrt(np.nanmean((calendar - expected.shift()).loc[9:] ** 2))
    assert weekdays.running_rmse(calendar.to_numpy(), forecast)[-1, 0] == pytest.approx(rmse)
