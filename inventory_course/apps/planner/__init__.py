"""The planner: from a sales export to a saved policy table, without writing code."""

from inventory_course.apps.planner.panel import Planner

__all__ = ["Planner"]
