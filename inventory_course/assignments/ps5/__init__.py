"""Problem set 5: service levels, and four ways to price a stockout."""

from .contracts import CONTRACTS, RULE
from .delays import FRIDGES, VALVES
from .judgement import APPROACHES, BILLS, MEMO
from .measures import CAT_FOOD, LEDGER, PHONES
from .prices import BEARINGS, SEATS
from .soq import OIL
from .targets import GLOVES, INK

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
