"""Lesson 11. When the formulas break."""
