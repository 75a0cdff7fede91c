"""Lesson 04. Newsvendor from data, and selling seats."""
