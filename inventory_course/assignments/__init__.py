"""The assignments: a folder each, and what hands one to a student's notebook."""

from inventory_course.assignments.assignment import Assignment

__all__ = ["Assignment"]
