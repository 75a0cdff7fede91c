"""Problem set 3: the inventory position, lead-time demand and safety stock."""

from .fixed_lead_time import HELMETS, PAINT
from .functions import AUDIT, RULE
from .judgement import HABITS, MEMO, SPREADS
from .late_suppliers import CONTRACT, SUPPLIERS
from .position_and_stock import BOILERS, TILES
from .random_lead_time import CHLORINE, FLOUR
from .time_units import CATHETERS, ROPE

LESSONS = ["05_safety_stock"]

PROBLEMS = [
    TILES,
    HABITS,
    HELMETS,
    PAINT,
    ROPE,
    CATHETERS,
    AUDIT,
    CHLORINE,
    FLOUR,
    SPREADS,
    BOILERS,
    MEMO,
    RULE,
    CONTRACT,
    SUPPLIERS,
]
