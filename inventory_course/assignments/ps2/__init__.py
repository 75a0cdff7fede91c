"""Problem set 2: the newsvendor, from a normal forecast and from data, and selling seats."""

from .from_data import OYSTERS, PICNICS, PLATELETS
from .functions import FORMULA, RULE
from .judgement import MEMO, SITUATIONS
from .normal import BUNS, PROGRAMMES, TREES
from .unstated_costs import BANQUET, BERTHS

LESSONS = ["03_newsvendor", "04_newsvendor_from_data"]

PROBLEMS = [
    BUNS,
    PROGRAMMES,
    OYSTERS,
    TREES,
    FORMULA,
    PLATELETS,
    BERTHS,
    SITUATIONS,
    MEMO,
    RULE,
    BANQUET,
    PICNICS,
]
