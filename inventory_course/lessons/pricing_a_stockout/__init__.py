"""Lesson 08. Pricing a stockout."""
