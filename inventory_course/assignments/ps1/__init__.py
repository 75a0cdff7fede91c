"""Problem set 1: ordering under certainty, and describing uncertain demand."""

from .counting import CANOES, DRIVERS
from .curves import BLOOD_TESTS, ICE, MILK
from .forecasts import SCORECARD, STRAWBERRIES
from .judgement import CRITERION, MEMO, TOOLS
from .lots import PALLETS, RULE
from .routes import MOTORS
from .steady import MALT, SOUNDBOARDS
from .sums import FESTIVAL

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
