"""Helpers for those who maintain the course. They are not part of the installed package."""
