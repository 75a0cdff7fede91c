"""What the lessons import: a folder each, named like its notebook without the number.

``figures.py`` holds a lesson's pictures and explorers, ``checks.py`` its quick checks, and
``mistakes.toml`` the known mistakes that its sections correct.
"""

from inventory_course.lessons.guesses import guess, guess_result
from inventory_course.lessons.quick_checks import quick_check

__all__ = ["guess", "guess_result", "quick_check"]
