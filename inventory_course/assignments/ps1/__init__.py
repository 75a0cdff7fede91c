"""Problem set 1: ordering under certainty, and describing uncertain demand."""

from .empirical_demand import CANOES, DRIVERS
from .forecast_error import SCORECARD, STRAWBERRIES
from .judgement import CRITERION, MEMO, TOOLS
from .lot_sizes import PALLETS, RULE
from .normal_fit import BLOOD_TESTS, ICE, MILK
from .pipeline import MOTORS
from .steady_demand import MALT, SOUNDBOARDS
from .sums_of_demand import FESTIVAL

LESSONS = ["01_eoq", "02_describing_demand"]

PROBLEMS = [
    MALT,
    SOUNDBOARDS,
    CANOES,
    MILK,
    ICE,
    RULE,
    PALLETS,
    MEMO,
    BLOOD_TESTS,
    FESTIVAL,
    DRIVERS,
    CRITERION,
    STRAWBERRIES,
    SCORECARD,
    TOOLS,
    MOTORS,
]
