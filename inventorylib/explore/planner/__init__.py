"""The planner: from a sales export to a saved policy table, without writing code."""

from inventorylib.explore.planner.panel import Planner

__all__ = ["Planner"]
