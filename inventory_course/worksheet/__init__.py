"""An assignment with a student at it: a verdict under each answer, errors in words, a total.

Nothing here decides a mark, and none of it acts in a notebook that is run unattended.
"""

from inventory_course.worksheet.guide import begin

__all__ = ["begin"]
