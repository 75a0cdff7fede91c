"""Lesson 01. EOQ and the reorder point under certainty."""
