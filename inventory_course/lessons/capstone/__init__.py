"""Lesson 12. Capstone: from real demand to a policy."""
