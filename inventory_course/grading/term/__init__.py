"""The term's totals: one row for each student, across all assignments."""

from inventory_course.grading.term.reckoning import for_export, write_term

__all__ = ["for_export", "write_term"]
