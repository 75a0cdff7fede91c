"""The checker and the problem bank: assignments, quick checks and practice.

A notebook needs ``Assignment``, ``quick_check`` or ``Practice``. The rest is for writing problems.
"""

from inventorylib.problems.assignment import Assignment
from inventorylib.problems.cards import table
from inventorylib.problems.forms import COUNT, DECIMAL, MONEY, PROBABILITY, QUANTITY, FormError
from inventorylib.problems.functions import Function
from inventorylib.problems.mistakes import Mistake
from inventorylib.problems.numeric import Number
from inventorylib.problems.parts import Choice, Custom, FindError, Written
from inventorylib.problems.practice import Practice
from inventorylib.problems.problem import Problem, fixed
from inventorylib.problems.quick import quick_check
from inventorylib.problems.variants import Draw, Numbers
from inventorylib.problems.verdicts import Verdict, slip
from inventorylib.problems.working import Working

__all__ = [
    "COUNT",
    "DECIMAL",
    "MONEY",
    "PROBABILITY",
    "QUANTITY",
    "Assignment",
    "Choice",
    "Custom",
    "Draw",
    "FindError",
    "FormError",
    "Function",
    "Mistake",
    "Number",
    "Numbers",
    "Practice",
    "Problem",
    "Verdict",
    "Working",
    "Written",
    "fixed",
    "quick_check",
    "slip",
    "table",
]
