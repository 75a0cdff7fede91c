"""Lesson 10. Many items: ABC analysis and exchange curves."""
