"""Lesson 07. Service levels."""
