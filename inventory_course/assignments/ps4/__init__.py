"""Problem set 4: the (Q, R) policy with a cost for each unit short."""

from .conditions import FILTERS, STRINGS
from .expected_shortage import LENSES, PUMPS
from .from_weekly_sales import CHAIRS
from .functions import SHORTAGE, SOLVER
from .iteration import BEANS, WORKTOPS
from .judgement import SITUATIONS, WORKSHEET
from .policy_cost import PAINT, TILES

LESSONS = ["06_qr_policy"]

PROBLEMS = [
    PUMPS,
    LENSES,
    SHORTAGE,
    PAINT,
    FILTERS,
    STRINGS,
    BEANS,
    WORKSHEET,
    TILES,
    WORKTOPS,
    SITUATIONS,
    SOLVER,
    CHAIRS,
]
