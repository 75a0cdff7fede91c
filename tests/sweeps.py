"""Splits an exhaustive sweep into the sample that every run takes, and the rest for --thorough.

Keep a costly sample to a fixed size, so that the quick run does not grow with the course.
"""

import pytest


def cases(everything, *, quick):
    """Parameters for a test, of which only those named in ``quick`` are in every run."""
    everything = list(everything)
    assert set(quick) <= set(everything), f"{quick} is not among {everything}"
    return [c if c in quick else pytest.param(c, marks=pytest.mark.thorough) for c in everything]


def numbers(total, *, quick):
    """``range(total)`` as two parameters: the first ``quick`` numbers, and the rest."""
    return [
        pytest.param(range(quick), id="sample"),
        pytest.param(range(quick, total), id="rest", marks=pytest.mark.thorough),
    ]
