"""The unit normal loss function G(z), which turns a safety factor into units short."""

import numpy as np
from scipy.special import erfcx, ndtr

from ._checks import Number, finite, positive
from ._result import plain

ROOT_2PI = float(np.sqrt(2 * np.pi))


def density(z: Number) -> Number:
    """φ(z), the height of the unit normal curve."""
    return np.exp(-z * z / 2) / ROOT_2PI


def upper_loss(z: Number) -> Number:
    """G(z) for z ≥ 0. ``erfcx`` gives (1 − Φ(z)) / φ(z) whole, so the far tail keeps its digits."""
    z = np.minimum(z, 40.0)  # Beyond this, G is smaller than any float.
    return density(z) * (1 - z * ROOT_2PI / 2 * erfcx(z / 2**0.5))


def normal_loss(z: Number) -> Number:
    """G(z) = φ(z) − z (1 − Φ(z)): by how much a unit normal exceeds z, on average.

    Normal demand with standard deviation σ exceeds a stock of mean + zσ by σ G(z) units.

    >>> round(normal_loss(1.0), 4)
    0.0833
    """
    z = finite("z", z)
    return plain(upper_loss(abs(z)) + np.maximum(-z, 0))  # G(−z) = G(z) + z


def normal_loss_inverse(value: Number) -> Number:
    """The z at which G(z) equals ``value``: the loss table read backwards.

    >>> round(normal_loss_inverse(0.08), 2)
    1.02
    """
    value = np.maximum(positive("value", value), 1e-300)
    # Newton's method on log G, which is concave, closes in on z from any start above it.
    z = np.sqrt(-2 * np.log(np.minimum(value, 0.39) * ROOT_2PI)) - np.maximum(value - 0.4, 0)
    for _ in range(50):
        loss = normal_loss(z)
        step = np.log(loss / value) * loss / ndtr(-z)
        z = z + step
        if (abs(step) <= 1e-9 * (1 + abs(z))).all():
            break
    return plain(z)


def second_loss(z: Number) -> Number:
    """The area under G to the right of z. It measures how long backorders wait."""
    return (ndtr(-z) - z * normal_loss(z)) / 2
