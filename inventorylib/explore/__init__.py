"""The lessons' pictures, explorers and games: one module for each lesson.

Each is written with the parts in ``inventorylib.explore.kit``. The names here are the ones that
a notebook needs in order to draw a plot of its own in the course's style.
"""

from inventorylib.explore.kit import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, plot

__all__ = ["BLUE", "GREEN", "GREY", "INK", "ORANGE", "PURPLE", "RED", "SKY", "plot"]
