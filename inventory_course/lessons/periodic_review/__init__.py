"""Lesson 09. Periodic review: VoltHub."""
