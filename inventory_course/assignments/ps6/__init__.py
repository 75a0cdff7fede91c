"""Problem set 6: periodic review."""

from .delivery_limits import SILO, TRUCK
from .fill_rate import CARTRIDGES
from .functions import COSTING, RULE
from .judgement import MEMO, SYSTEMS
from .late import OLIVES
from .levels import CANDLES, GAS, VACCINES
from .periods import PAPER, SADDLES

LESSONS = ["09_periodic_review"]

PROBLEMS = [
    GAS,
    VACCINES,
    CANDLES,
    PAPER,
    RULE,
    SYSTEMS,
    OLIVES,
    SADDLES,
    MEMO,
    CARTRIDGES,
    COSTING,
    SILO,
    TRUCK,
]
