"""A reorder point from a short history, as a function."""

import math
from statistics import fmean, pstdev, stdev
from typing import Any

from scipy.special import stdtr, stdtrit

from inventory_course.assignments.shared import service_outcome
from inventory_course.checker import Draw, Function, Numbers, Problem, Working


def draw_record(r: Draw, weeks: int, **changes: Any) -> dict[str, Any]:
    mean = r.between(150, 400)
    return {
        "history": [r.bell(mean, mean // 4) for _ in range(weeks)],
        "lead_time": r.between(2, 5),
        "cycle_service": r.choice([0.9, 0.95, 0.98]),
    } | changes


def careful_level(
    p: Numbers, *, student: bool = True, mean_error: bool = True, sd: Any = stdev, used_up: int = 1
) -> float:
    """The lesson's reorder point from estimates, or that with one of its allowances left out."""
    n, weeks = len(p.history), p.lead_time
    factor = stdtrit(n - used_up, p.cycle_service) if student else Working().z(p.cycle_service)
    spread = sd(p.history) * math.sqrt(weeks + (weeks**2 / n if mean_error else 0))
    return weeks * fmean(p.history) + factor * spread


def level_outcome(p: Numbers, point: float) -> str:
    """The cycle service that a rule with this safety stock gives, on average over such histories."""
    n, weeks = len(p.history), p.lead_time
    spread = stdev(p.history) * math.sqrt(weeks + weeks**2 / n)
    achieved = stdtr(n - 1, (point - weeks * fmean(p.history)) / spread)
    return service_outcome("cycle service", achieved, p.cycle_service, point - careful_level(p))


ESTIMATES = Problem(
    "launches",
    title="A few weeks after the launch",
    story="""A cosmetics firm launches new products all the time, and has to set each one's reorder
        point from only a few weeks of sales. Weekly demand is normal, and weeks are
        independent.""",
    parts=[
        Function(
            "careful_reorder_point",
            ask="""Write a function that returns the reorder point, unrounded, allowing as the
                lesson does for the error in both the estimated mean and the estimated standard
                deviation. `history` is a list of weekly demands, and `lead_time` is in weeks. Allow
                for three special cases: there may be only two weeks on record, all the weeks may be
                equal, and the lead time may be part of a week.""",
            returns="The reorder point that gives this cycle service on average, from estimates.",
            section="estimates",
            points=2,
            examples=[
                {"history": [210, 340, 275, 190, 305], "lead_time": 3, "cycle_service": 0.95},
                {"history": [88, 131, 64, 102, 149, 95], "lead_time": 4, "cycle_service": 0.9},
                {"history": [560, 410, 720, 635], "lead_time": 2, "cycle_service": 0.98},
            ],
            hidden=lambda r: draw_record(r, r.between(4, 10)),
            edges=lambda r: [
                draw_record(r, 2),
                draw_record(r, 0, history=[r.between(20, 90)] * 5),
                draw_record(r, 6, lead_time=r.between(0.2, 0.8, 0.2)),
            ],
            answer=careful_level,
            mistakes={
                "estimates-taken-as-true": lambda p, t: careful_level(
                    p, student=False, mean_error=False
                ),
                "z-for-t": lambda p, t: careful_level(p, student=False),
                "error-of-mean-forgotten": lambda p, t: careful_level(p, mean_error=False),
                "population-sd": lambda p, t: careful_level(p, sd=pstdev),
                "two-sided-t": lambda p, t: careful_level(
                    p.but(cycle_service=(1 + p.cycle_service) / 2)
                ),
                "allowance-in-the-mean": lambda p, t: (
                    careful_level(p) + fmean(p.history) * p.lead_time**2 / len(p.history)
                ),
                "interval-t-reused": lambda p, t: careful_level(p.but(cycle_service=0.975)),
                "degrees-of-freedom": lambda p, t: careful_level(p, used_up=0),
            },
            consequence=level_outcome,
            hints=[
                r"The formula is $R = L\bar x + t\,\hat\sigma\sqrt{L + L^2/n}$.",
                r"`len(history)` is $n$, `np.std(history, ddof=1)` is $\hat\sigma$, and "
                "`stats.t.ppf(cycle_service, n - 1)` is $t$.",
            ],
            solution="""
                ```python
                def careful_reorder_point(history, lead_time, cycle_service):
                    n = len(history)
                    t = stats.t.ppf(cycle_service, n - 1)
                    spread = np.std(history, ddof=1) * np.sqrt(lead_time + lead_time**2 / n)
                    return lead_time * np.mean(history) + t * spread
                ```
                None of the special cases needs code of its own.""",
        )
    ],
)
