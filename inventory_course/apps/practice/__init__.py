"""Practice for those who study alone: fresh variants, and a record that steers them."""

from inventory_course.apps.practice.dealer import Practice

__all__ = ["Practice"]
