"""Problem set 4: the (Q, R) policy with a cost for each unit short."""

from .chairs import CHAIRS
from .conditions import FILTERS, STRINGS
from .costs import PAINT, TILES
from .functions import SHORTAGE, SOLVER
from .iteration import BEANS, WORKTOPS
from .judgement import SITUATIONS, WORKSHEET
from .loss import LENSES, PUMPS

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
