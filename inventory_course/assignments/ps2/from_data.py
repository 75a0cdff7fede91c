"""Problems on whole units, back-testing and selling seats."""

from itertools import accumulate
from statistics import fmean
from typing import Any

import inventorylib as inv
from inventory_course.checker import COUNT, MONEY, Draw, Number, Numbers, Problem, Working, table

from .methods import back_test, counted_order, counting_solution, mismatch_cost, normal_order, ratio


def draw_oysters(r: Draw) -> dict[str, Any] | None:
    percents = [r.between(4, 9), r.between(11, 16), r.between(24, 28), r.between(15, 19)]
    percents += [r.between(11, 14), r.between(7, 10)]
    percents.append(100 - sum(percents))
    fewest, price, cost = r.between(2, 6), r.between(130, 190, 5), r.between(50, 75, 5)
    salvage = r.between(25, 40, 5)
    # Keep the ratio clear of every step, so that rounding it cannot change the order.
    span = price - salvage
    if any(abs(total * span - 100 * (price - cost)) <= span for total in accumulate(percents)):
        return None
    return {
        "crates": list(range(fewest, fewest + 7)),
        "probabilities": [percent / 100 for percent in percents],
        "price": price,
        "cost": cost,
        "salvage": salvage,
        "usual_order": fewest + 2,
    }


def oyster_demand(p: Numbers) -> inv.Discrete:
    return inv.Discrete(p.crates, p.probabilities)


def first_to_reach(p: Numbers, critical: float) -> int:
    totals = zip(p.crates, accumulate(p.probabilities), strict=True)
    return next(crates for crates, total in totals if total >= critical - 1e-9)


def chance_enough(p: Numbers) -> float:
    return sum(p.probabilities[: p.crates.index(p.usual_order) + 1])


def extra_crate(p: Numbers, unsold: float) -> float:
    return (p.price - p.cost) * (1 - unsold) - (p.cost - p.salvage) * unsold


OYSTERS = Problem(
    "oysters",
    title="Oysters for the weekend",
    draw=draw_oysters,
    story=lambda p: (
        f"""A fishmonger supplies restaurants with oysters by the crate, from one landing each
        Friday. A crate costs her €{p.cost} and sells for €{p.price}. On Monday a smokehouse takes
        any that are left, at €{p.salvage}. Her books give this table of weekend demand.
        {table({"Crates": p.crates, "Probability": [f"{x:.2f}" for x in p.probabilities]})}
        She usually buys {p.usual_order} crates, since that is the likeliest demand."""
    ),
    parts=[
        Number(
            "oyster_gain",
            ask="By how many euros would one more crate than usual raise her expected profit?",
            section="critical-ratio",
            form=MONEY,
            answer=lambda p: (
                mismatch_cost(oyster_demand(p), p, p.usual_order)
                - mismatch_cost(oyster_demand(p), p, p.usual_order + 1)
            ),
            by_hand=lambda p, t: extra_crate(p, chance_enough(p)),
            mistakes={
                "marginal-chances-swapped": lambda p, t: extra_crate(p, 1 - chance_enough(p)),
                "marginal-loss-forgotten": lambda p, t: (p.price - p.cost) * (1 - chance_enough(p)),
                "salvage-forgotten": lambda p, t: extra_crate(p.but(salvage=0), chance_enough(p)),
                "boundary-left-out": lambda p, t: extra_crate(
                    p, chance_enough(p) + p.probabilities[3]
                ),
                "extra-unit-sold-too-soon": lambda p, t: extra_crate(
                    p, chance_enough(p) - p.probabilities[2]
                ),
            },
            hints=[
                "Think only about the extra crate. For which demands does it sell?",
                "It gains $c_u$ if it sells and loses $c_o$ if not. Weigh each by its chance.",
            ],
            solution=lambda p: (
                rf"""The extra crate is left over if demand is {p.usual_order} or less, a chance of
                {chance_enough(p):.2f}. Underage against overage: ${p.price - p.cost} \times
                {1 - chance_enough(p):.2f} - {p.cost - p.salvage} \times {chance_enough(p):.2f}$ =
                **€{extra_crate(p, chance_enough(p)):.2f}**. Revenue against cost gives the same:
                ${p.price} \times {1 - chance_enough(p):.2f} + {p.salvage} \times
                {chance_enough(p):.2f} - {p.cost}$."""
            ),
        ),
        Number(
            "oyster_order",
            ask="How many crates should she buy?",
            section="discrete-rule",
            form=COUNT,
            answer=lambda p: oyster_demand(p).quantile(ratio(p)),
            by_hand=lambda p, t: first_to_reach(p, t.round(ratio(p))),
            mistakes={
                "quantile-rounded-down": lambda p, t: first_to_reach(p, ratio(p)) - 1,
                "ratio-upside-down": lambda p, t: first_to_reach(p, 1 - ratio(p)),
            },
            cost=lambda p, crates: mismatch_cost(oyster_demand(p), p, crates),
            cost_unit="euros a weekend",
            hints=[
                "Add a row of cumulative probabilities to the table.",
                "Take the smallest order whose cumulative probability reaches the critical ratio.",
            ],
            solution=lambda p: (
                f"""The critical ratio is ${p.price - p.cost}/{p.price - p.salvage} =
                {ratio(p):.3f}$. The cumulative probabilities are
                {", ".join(f"{total:.2f}" for total in accumulate(p.probabilities))}, and they first
                reach the ratio at **{first_to_reach(p, ratio(p))}** crates."""
            ),
        ),
    ],
)


def draw_platelets(r: Draw) -> dict[str, Any] | None:
    mean = r.between(24, 40)
    history = r.shuffled(range(mean - 14, mean + 15))[:10]
    underage, overage = r.between(700, 1100, 50), r.between(200, 350, 25)
    if not 72 * (underage + overage) <= 100 * underage <= 78 * (underage + overage):
        return None
    stock = mean + r.between(-3, 1)
    return {"history": history, "stock": stock, "underage": underage, "overage": overage}


def weekly_costs(p: Numbers, stock: float) -> list[float]:
    return [p.underage * max(d - stock, 0) + p.overage * max(stock - d, 0) for d in p.history]


PLATELETS = Problem(
    "platelets",
    title="Platelets at the district hospital",
    draw=draw_platelets,
    story=lambda p: (
        f"""Platelets do not keep from one weekly delivery to the next. A hospital has a standing
        order for {p.stock} bags a week. Each bag that expires wastes €{p.overage}. No patient goes
        without, but each bag short comes by courier, at €{p.underage:,} more than the usual price.
        These are the last ten weeks.
        {table({"Week": range(1, 11), "Bags needed": p.history})}"""
    ),
    parts=[
        Number(
            "platelet_cost",
            ask="What did waste and couriers cost in these weeks, on average, in euros a week?",
            section="back-test",
            form=MONEY,
            answer=lambda p: back_test(p, p.stock),
            by_hand=lambda p, t: fmean(weekly_costs(p, p.stock)),
            mistakes={
                "total-for-average": lambda p, t: sum(weekly_costs(p, p.stock)),
                "costs-swapped": lambda p, t: fmean(
                    weekly_costs(p.but(underage=p.overage, overage=p.underage), p.stock)
                ),
                "mismatches-netted": lambda p, t: sum(
                    weekly_costs(p.but(history=[fmean(p.history)]), p.stock)
                ),
                "one-mismatch-only": lambda p, t: fmean(weekly_costs(p.but(overage=0), p.stock)),
            },
            hints=[
                "Take the weeks one at a time. Was the hospital over or short, and by how many?",
                "Multiply each week's gap by the cost that applies to it, then average the ten.",
            ],
            solution=lambda p: (
                f"""A week costs €{p.overage} for each bag below {p.stock} that was needed, or
                €{p.underage:,} for each bag above. The ten weeks cost
                {", ".join(f"{cost:.0f}" for cost in weekly_costs(p, p.stock))}, which averages
                **€{back_test(p, p.stock):,.2f}**."""
            ),
        ),
        Number(
            "platelet_order",
            ask="What standing order would have cost least over these ten weeks?",
            section="back-test",
            form=COUNT,
            answer=lambda p: inv.Empirical(p.history).quantile(
                p.underage / (p.underage + p.overage)
            ),
            by_hand=lambda p, t: min(p.history, key=lambda stock: sum(weekly_costs(p, stock))),
            mistakes={
                "quantile-rounded-down": lambda p, t: counted_order(
                    p.history, p.underage, p.overage, shift=-1
                ),
                "ratio-upside-down": lambda p, t: counted_order(p.history, p.overage, p.underage),
                "ordered-the-mean": lambda p, t: t.round(fmean(p.history), 0),
            },
            cost=back_test,
            cost_unit="euros a week",
            hints=[
                "You could try every level. Or treat the ten weeks as ten equally likely demands.",
                "Sort them. Each adds 0.1 to the cumulative share: where does it reach the ratio?",
            ],
            solution=lambda p: counting_solution(p.history, p.underage, p.overage),
        ),
    ],
)


def booking_arguments(p: Numbers) -> dict[str, float]:
    return {"capacity": p.capacity, "full_fare": p.full_fare, "discount_fare": p.saver_fare}


def best_booking(p: Numbers) -> Any:
    return inv.booking_limit(inv.Normal(p.mean, p.sd), **booking_arguments(p))


def revenue_lost(p: Numbers, protected: float) -> float:
    demand = inv.Normal(p.mean, p.sd)
    return -inv.evaluate_booking(demand, protection_level=protected, **booking_arguments(p)).revenue


def protection(p: Numbers, t: Working) -> float:
    return normal_order(p, t, 1 - p.saver_fare / p.full_fare)


def capacity_outcome(p: Numbers, count: float) -> str:
    possible = 0 <= count <= p.capacity
    return "" if possible else f"The railway could not do that, with {p.capacity} berths."


BERTHS = Problem(
    "berths",
    title="Berths on the night train",
    draw=lambda r: {
        "capacity": r.between(240, 300, 6),
        "full_fare": r.between(170, 220, 5),
        "saver_fare": r.between(49, 69, 5),
        "mean": r.between(65, 90),
        "sd": r.between(20, 26),
    },
    story=lambda p: (
        f"""The Friday night train to Vienna has {p.capacity} berths. Saver tickets, at
        €{p.saver_fare}, go on sale months ahead, and every one that is offered is sold. Travellers
        who book in the last week pay the full €{p.full_fare}. Their number is normal, with mean
        {p.mean} and standard deviation {p.sd}."""
    ),
    parts=[
        Number(
            "berths_protected",
            ask="How many berths should be protected for full-fare travellers?",
            section="booking",
            answer=lambda p: best_booking(p).protection_level,
            by_hand=protection,
            mistakes={
                "fare-ratio-upside-down": lambda p, t: 2 * p.mean - protection(p, t),
                "full-fare-for-underage": lambda p, t: normal_order(
                    p, t, p.full_fare / (p.full_fare + p.saver_fare)
                ),
                "ordered-the-mean": lambda p, t: p.mean,
                "limit-and-protection-swapped": lambda p, t: p.capacity - protection(p, t),
            },
            cost=revenue_lost,
            cost_unit="euros a night",
            consequence=capacity_outcome,
            hints=[
                "The protected berths are the stock, and full-fare travellers are the demand.",
                "One too many travels empty, and could have been a saver. One too few was sold "
                "as a saver, and could have had the full fare.",
            ],
            solution=lambda p: (
                rf"""A berth too many loses $c_o = {p.saver_fare}$, and a berth too few loses $c_u =
                {p.full_fare} - {p.saver_fare}$. The ratio is $1 - {p.saver_fare}/{p.full_fare} =
                {1 - p.saver_fare / p.full_fare:.4f}$, so protect ${p.mean} +
                {Working().z(1 - p.saver_fare / p.full_fare):.3f} \times {p.sd}$ =
                **{best_booking(p).protection_level:.1f}** berths."""
            ),
        ),
        Number(
            "saver_limit",
            ask="What is the booking limit for saver tickets?",
            section="booking",
            answer=lambda p: best_booking(p).booking_limit,
            by_hand=lambda p, t: p.capacity - t.earlier("berths_protected", protection(p, t)),
            mistakes={
                "limit-and-protection-swapped": protection,
                "ordered-the-mean": lambda p, t: p.capacity - p.mean,
            },
            cost=lambda p, limit: revenue_lost(p, p.capacity - limit),
            cost_unit="euros a night",
            consequence=capacity_outcome,
            hints=[
                "The booking limit is the most berths that may be sold at the saver fare.",
                "Every berth is either protected or on offer to savers.",
            ],
            solution=lambda p: (
                f"""Whatever is not protected may go to savers: ${p.capacity} -
                {best_booking(p).protection_level:.1f}$ = **{best_booking(p).booking_limit:.1f}**,
                which the railway would round to whole berths."""
            ),
        ),
    ],
)
