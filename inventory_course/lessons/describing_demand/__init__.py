"""Lesson 02. Describing uncertain demand: Mac's newsstand."""
