"""The service-level order quantity."""

import math
from typing import Any

from inventory_course.assignments.shared import against_target, qr
from inventory_course.checker import DECIMAL, QUANTITY, Number, Numbers, Problem, Working

from .methods import z_for_fill


def m_by_hand(p: Numbers, t: Working, quantity: float) -> float:
    """m, the average shortage of the cycles that have one."""
    chance = t.round(1 - t.cdf(z_for_fill(p, t, p.target, quantity)), 3)
    return t.round((1 - p.target) * quantity) / chance


def first_m(p: Numbers, t: Working) -> float:
    return m_by_hand(p, t, t.whole(qr.eoq(p)))


def with_level(p: Numbers, t: Working, quantity: float) -> qr.Policy:
    return qr.Policy(quantity, p.mean + p.sd * z_for_fill(p, t, p.target, t.whole(quantity)))


def soq_policy(p: Numbers) -> Any:
    return qr.optimise(p, fill_rate=p.target)


def first_rounds(p: Numbers) -> list[tuple[float, float]]:
    return [(step.quantity, step.reorder_point) for step in soq_policy(p).steps[:3]]


def library_m(p: Numbers) -> float:
    start = qr.optimise(p, fill_rate=p.target, quantity=qr.eoq(p))
    return start.shortage / (1 - start.cycle_service)


def last_round(p: Numbers, t: Working) -> qr.Policy:
    """Each round corrects the rounding of those before it, so only the last one's matters."""
    quantity, exact = qr.eoq(p), Working()
    for tables in (exact, exact, exact, t):
        m = tables.round(m_by_hand(p, tables, tables.whole(quantity)), 1)
        quantity = m + math.hypot(qr.eoq(p), m)
    return with_level(p, t, quantity)


OIL = Problem(
    "oil",
    title="Olive oil for restaurants",
    draw=lambda r: {
        **qr.yearly_and_lead_time_demand(r.between(150, 220, 10), 2, 12),
        "sd": r.between(90, 120, 5),
        "unit_cost": r.between(38, 52, 2),
        "holding_rate": r.between(0.2, 0.25, 0.05),
        "order_cost": r.between(100, 160, 10),
        "target": r.between(0.96, 0.98, 0.01),
    },
    story=lambda p: (
        f"""A wholesaler sells {p.demand_rate:,} tins of olive oil a year, and promises restaurants
        a fill rate of {p.target:.0%}. A tin costs €{p.unit_cost}, holding costs
        {p.holding_rate:.0%} of that a year, and an order costs €{p.order_cost}. Demand over the
        lead time is normal, with mean {p.mean} and standard deviation {p.sd}. It wants to keep the
        promise at the lowest cost of holding and ordering."""
    ),
    parts=[
        Number(
            "oil_m",
            ask="""Start with $Q$ at the EOQ, and the reorder point that then meets the target. What
                is $m$, the average number of tins short in those cycles that have a shortage?""",
            section="soq",
            form=DECIMAL.to(1),
            answer=library_m,
            by_hand=first_m,
            mistakes={
                "shortage-for-m": lambda p, t: (1 - p.target) * t.whole(qr.eoq(p)),
                "m-from-fill-rate": lambda p, t: t.whole(qr.eoq(p)),
                "m-over-good-cycles": lambda p, t: (
                    (1 - p.target) * qr.eoq(p) / t.cdf(z_for_fill(p, t, p.target, qr.eoq(p)))
                ),
            },
            hints=[
                r"The target fixes $n(R) = (1 - \beta)Q$, and the loss table then gives $z$.",
                r"$m = n(R)/(1 - \Phi(z))$.",
            ],
            solution=lambda p: (
                rf"""The EOQ is {qr.eoq(p):.1f}, so $n(R) = {(1 - p.target) * qr.eoq(p):.2f}$ and
                $z = {z_for_fill(p, Working(), p.target, qr.eoq(p)):.3f}$. All of that shortage
                falls in the {1 - Working().cdf(z_for_fill(p, Working(), p.target, qr.eoq(p))):.1%}
                of cycles that run out, and dividing gives **{first_m(p, Working()):.1f}** tins."""
            ),
        ),
        Number(
            "oil_policy",
            ask="""Find the service-level order quantity and its reorder point, in that order.
                Iterate until neither moves by a whole tin.""",
            section="soq",
            points=2,
            form=[QUANTITY, QUANTITY],
            answer=lambda p: (soq_policy(p).quantity, soq_policy(p).reorder_point),
            by_hand=last_round,
            mistakes={
                "eoq-for-soq": lambda p, t: with_level(p, t, qr.eoq(p)),
                "fill-rate-for-cycle-service": lambda p, t: (
                    qr.eoq(p),
                    p.mean + p.sd * t.z(p.target),
                ),
                "q-and-r-swapped": lambda p, t: last_round(p, t)[::-1],
                "soq-level-not-updated": lambda p, t: (
                    first_m(p, t) + math.hypot(qr.eoq(p), first_m(p, Working())),
                    with_level(p, t, qr.eoq(p)).reorder_point,
                ),
            },
            cost=lambda p, *policy: qr.evaluate(p, *policy).cost,
            cost_unit="euros a year",
            consequence=lambda p, *policy: against_target(
                "fill rate", qr.evaluate(p, *policy).fill_rate, p.target
            ),
            hints=[
                r"The next quantity is $Q = m + \sqrt{\text{EOQ}^2 + m^2}$.",
                "A larger $Q$ allows a larger $n(R)$, and so gives a new $z$ and a new $m$. The "
                "EOQ under the root stays the same in every round.",
            ],
            solution=lambda p: (
                rf"""Each round takes $Q = m + \sqrt{{{qr.eoq(p):.1f}^2 + m^2}}$, and then $R$ from
                $n(R) = {1 - p.target:.2f}\,Q$. The first rounds give
                {", ".join(f"({q:.1f}, {r:.1f})" for q, r in first_rounds(p))}, and it settles at
                **({soq_policy(p).quantity:.1f}, {soq_policy(p).reorder_point:.1f})**."""
            ),
        ),
    ],
)
