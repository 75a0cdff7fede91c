"""Problem set 6: periodic review."""

from .delivery_schedules import SILO, TRUCK
from .fill_rate import CARTRIDGES
from .functions import COSTING, RULE
from .judgement import MEMO, SYSTEMS
from .order_up_to import CANDLES, GAS, VACCINES
from .random_lead_time import OLIVES
from .review_period import PAPER, SADDLES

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
