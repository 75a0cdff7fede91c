"""What several assignments use: methods by hand, their usual mistakes, and wording.

Three models have functions with the same names, so each is used through its own prefix:
``eoq`` for the EOQ, ``ltd`` for lead-time demand, and ``qr`` for (Q, R) policies.
"""

from . import lead_time_demand as ltd
from . import qr_policies as qr
from . import weekly_eoq as eoq
from .by_hand import EXACT, Slips, carried, seen_as
from .choose_the_model import Case, choose_for_cases, mistake_for_each
from .consequences import against_target, covered, needless, percent, roughly, service_outcome
from .example_calls import calls
from .find_the_error import planted_error
from .weekly_eoq import WEEKS
