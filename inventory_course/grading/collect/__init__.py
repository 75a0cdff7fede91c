"""Collect a class's notebooks from an LMS download or a folder."""

from inventory_course.grading.collect.collecting import Collection, collect
from inventory_course.grading.collect.identity import identify
from inventory_course.grading.collect.submission import Submission

__all__ = ["Collection", "Submission", "collect", "identify"]
