"""Lesson 05. Lead-time demand and safety stock."""
