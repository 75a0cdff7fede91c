"""Problem set 5: service levels, and four ways to price a stockout."""

from .judgement import APPROACHES, BILLS, MEMO
from .penalty_clauses import CONTRACTS, RULE
from .service_measures import CAT_FOOD, LEDGER, PHONES
from .service_targets import GLOVES, INK
from .soq import OIL
from .stockout_and_unit_costs import BEARINGS, SEATS
from .waiting_and_line_costs import FRIDGES, VALVES

LESSONS = ["07_service_levels", "08_pricing_a_stockout"]

PROBLEMS = [
    LEDGER,
    CAT_FOOD,
    GLOVES,
    INK,
    MEMO,
    OIL,
    PHONES,
    APPROACHES,
    SEATS,
    BEARINGS,
    FRIDGES,
    VALVES,
    BILLS,
    RULE,
    CONTRACTS,
]
