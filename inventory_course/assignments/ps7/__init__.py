"""Problem set 7: many items at once, and the systems that the formulas do not describe."""

from .classes import CLASSES, SURGERY
from .curve import CURVE
from .cycle_stock import MEMO, NURSERY
from .departures import CHANDLERY, GLASSES, KIOSK
from .estimates import ESTIMATES
from .exact import BATTERIES, PROBES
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
