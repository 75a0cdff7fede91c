"""Problem set 7: many items at once, and the systems that the formulas do not describe."""

from .abc_analysis import CLASSES, SURGERY
from .broken_assumptions import CHANDLERY, GLASSES, KIOSK
from .cycle_stock import MEMO, NURSERY
from .exact_models import BATTERIES, PROBES
from .functions import CURVE, ESTIMATES
from .judgement import MENDS, PARCELS, RUNS
from .safety_stock import CLIMBING
from .undershoot import FLOUR

LESSONS = ["10_many_items", "11_when_formulas_break"]

PROBLEMS = [
    SURGERY,
    CLASSES,
    NURSERY,
    MEMO,
    CURVE,
    CLIMBING,
    RUNS,
    KIOSK,
    CHANDLERY,
    GLASSES,
    PARCELS,
    MENDS,
    ESTIMATES,
    PROBES,
    BATTERIES,
    FLOUR,
]
