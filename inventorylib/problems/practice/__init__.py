"""Practice for those who study alone: fresh variants, and a record that steers them."""

from inventorylib.problems.practice.dealer import Practice

__all__ = ["Practice"]
