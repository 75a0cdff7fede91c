"""The printed tables of the reference notebook."""

from collections.abc import Callable

import numpy as np
from IPython.display import HTML
from scipy.special import stdtrit

import inventorylib as inv
from inventorylib.models import html_table

__all__ = ["loss_table", "safety_factor_table", "t_table", "z_table"]

_UNIT = inv.Normal(0, 1)


def _grid(function: Callable[[float], float], tenths: range, sign: int = 1) -> HTML:
    """A row for each tenth of z, and a column for each hundredth."""
    minus = "−" if sign < 0 else ""
    rows = [
        [
            f"{minus}{tenth / 10:.1f}",
            *(f"{function(sign * (tenth / 10 + column / 100)):.4f}" for column in range(10)),
        ]
        for tenth in tenths
    ]
    return HTML(html_table(["z", *(f".0{column}" for column in range(10))], rows))


def z_table() -> HTML:
    """Φ(z) for z from 0 to 3.49."""
    return _grid(_UNIT.cdf, range(35))


def loss_table(*, negative: bool = False) -> HTML:
    """G(z) for z from 0 to 3.49, or from 0 down to −1.99."""
    return _grid(inv.normal_loss, range(20), -1) if negative else _grid(inv.normal_loss, range(35))


def safety_factor_table() -> HTML:
    """The z and G(z) of the usual cycle service levels."""
    levels = np.array([0.5, 0.75, 0.8, 0.85, 0.9, 0.95, 0.96, 0.97, 0.98, 0.99, 0.999])
    z = _UNIT.quantile(levels)
    rows = [["z", *(f"{v:.4f}" for v in z)], ["G(z)", *(f"{v:.4f}" for v in inv.normal_loss(z))]]
    return HTML(html_table(["Φ(z)", *(f"{level:g}" for level in levels)], rows))


def t_table() -> HTML:
    """The points of Student's t that have the usual areas below them."""
    areas = [0.9, 0.95, 0.975, 0.98, 0.99, 0.995]
    rows = [
        [freedom, *(f"{t:.3f}" for t in stdtrit(freedom, areas))]
        for freedom in [*range(2, 31), 40, 60, 120]
    ]
    return HTML(html_table(["n − 1", *map(str, areas)], rows))
