"""The capstone: from one shop's real sales to a policy that is judged on weeks it has not seen."""

from .judgement import RANGE, REPORT
from .shop import SHOP

LESSONS = ["12_capstone"]

PROBLEMS = [RANGE, REPORT, SHOP]
