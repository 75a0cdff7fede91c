"""Simulation of the policies that the models choose, with confidence intervals."""

from inventorylib.simulation.backtest import replay
from inventorylib.simulation.repeated_newsvendor import simulate_newsvendor
from inventorylib.simulation.simulate import (
    simulate_cycles,
    simulate_periodic,
    simulate_qr,
    simulate_ss,
)

__all__ = [
    "replay",
    "simulate_cycles",
    "simulate_newsvendor",
    "simulate_periodic",
    "simulate_qr",
    "simulate_ss",
]
