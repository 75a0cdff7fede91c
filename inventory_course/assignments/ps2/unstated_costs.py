"""Problems in which the costs, or the right description of demand, have to be worked out."""

from statistics import fmean, stdev
from typing import Any

import inventorylib as inv
from inventory_course.checker import (
    COUNT,
    MONEY,
    Draw,
    Number,
    Numbers,
    Problem,
    Working,
    Written,
    table,
)

from .methods import (
    counted_order,
    counting_solution,
    mismatch_cost,
    normal_cost,
    normal_order,
    ratio,
)


def as_newsvendor(p: Numbers) -> Numbers:
    """A meal in stock saves the rush price, which so takes the place of the selling price."""
    return p.but(price=p.rush_cost)


def banquet(p: Numbers, sd: float) -> Any:
    return inv.newsvendor(inv.Normal(p.mean, sd), price=p.rush_cost, cost=p.cost, salvage=p.salvage)


def saving_by_density(p: Numbers, t: Working) -> float:
    z = t.z(t.round(ratio(as_newsvendor(p))))
    return (p.rush_cost - p.salvage) * (p.sd - p.better_sd) * t.pdf(z)


def cost_of_order(p: Numbers, t: Working, sd: float, order: float) -> float:
    surplus = t.whole(order) - p.mean
    short = t.round(sd * t.loss(surplus / sd), 1)
    return (p.rush_cost - p.cost) * short + (p.cost - p.salvage) * (surplus + short)


def saving_by_loss(p: Numbers, t: Working) -> float:
    order = t.earlier("banquet_order", normal_order(p, t, ratio(as_newsvendor(p))))
    better = p.mean + (order - p.mean) * p.better_sd / p.sd
    return cost_of_order(p, t, p.sd, order) - cost_of_order(p, t, p.better_sd, better)


def saving_with_wrong_row(p: Numbers, t: Working) -> float:
    """G read at the positive z, and the leftover worked from that shortage."""
    z = t.z(t.round(ratio(as_newsvendor(p))))
    return (p.sd - p.better_sd) * (
        (p.rush_cost - p.salvage) * t.loss(-z) + (p.cost - p.salvage) * z
    )


BANQUET = Problem(
    "banquet",
    title="The congress dinner",
    draw=lambda r: {
        "mean": r.between(900, 1500, 50),
        "sd": r.between(130, 180, 10),
        "price": r.between(90, 110, 5),
        "cost": r.between(30, 36),
        "rush_cost": r.between(44, 50),
        "salvage": r.between(5, 9),
        "better_sd": r.between(40, 70, 10),
    },
    story=lambda p: (
        f"""A congress sells dinner tickets at the door for €{p.price}, and turns nobody away. The
        number of diners is normal, with mean {p.mean:,} and standard deviation {p.sd}. Meals
        ordered a week ahead cost €{p.cost}. If they run out, the hotel next door sends over as many
        as are needed, at €{p.rush_cost} each. The staff canteen pays €{p.salvage} for each meal
        that is left."""
    ),
    parts=[
        Number(
            "banquet_order",
            ask="How many meals should be ordered ahead?",
            section="mismatch",
            points=2,
            answer=lambda p: banquet(p, p.sd).quantity,
            by_hand=lambda p, t: normal_order(p, t, ratio(as_newsvendor(p))),
            mistakes={
                "backup-supply-ignored": lambda p, t: normal_order(p, t, ratio(p)),
                "backup-price-for-underage": lambda p, t: normal_order(
                    p, t, ratio(p.but(price=p.rush_cost + p.cost))
                ),
                "salvage-forgotten": lambda p, t: normal_order(p, t, 1 - p.cost / p.rush_cost),
                "ordered-the-mean": lambda p, t: p.mean,
                "z-sign-lost": lambda p, t: (
                    2 * p.mean - normal_order(p, t, ratio(as_newsvendor(p)))
                ),
            },
            cost=lambda p, q: normal_cost(as_newsvendor(p), q),
            cost_unit="euros",
            hints=[
                "Does the money from tickets depend on the order at all?",
                "Compare two evenings: one a meal short, and one with that meal ordered ahead.",
            ],
            solution=lambda p: (
                f"""Everyone dines and pays, so the ticket price plays no part. A meal short costs
                only the extra, $c_u = {p.rush_cost} - {p.cost}$, and $c_o = {p.cost} -
                {p.salvage}$. The ratio is {ratio(as_newsvendor(p)):.4f}, so $z =
                {Working().z(ratio(as_newsvendor(p))):.3f}$ and the order is
                **{banquet(p, p.sd).quantity:,.0f}** meals."""
            ),
        ),
        Number(
            "forecast_value",
            ask=lambda p: (
                f"""Asking delegates about their plans would cut the standard deviation to
                {p.better_sd}, with the same mean, in time to change the order. By how many euros
                would that raise the expected profit?"""
            ),
            section="newsvendor-profit",
            points=2,
            form=MONEY,
            answer=lambda p: banquet(p, p.sd).cost - banquet(p, p.better_sd).cost,
            by_hand=[saving_by_density, saving_by_loss],
            mistakes={
                "backup-supply-ignored": lambda p, t: saving_by_density(
                    p.but(rush_cost=p.price), t
                ),
                "one-mismatch-only": lambda p, t: (
                    (p.rush_cost - p.cost)
                    * (p.sd - p.better_sd)
                    * t.loss(t.z(ratio(as_newsvendor(p))))
                ),
                "loss-sign": saving_with_wrong_row,
            },
            hints=[
                "Mean demand is unchanged, so profit rises by as much as the mismatch cost falls.",
                r"For each $\sigma$, find the best order, the expected shortage and the expected "
                "leftover, and cost them. The best $z$ is the same both times. For a negative "
                "$z$, $G(z) = G(-z) - z$.",
            ],
            solution=lambda p: (
                rf"""Now the best order leaves {banquet(p, p.sd).shortage:.2f} meals short and
                {banquet(p, p.sd).leftover:.2f} over on average, which at €{p.rush_cost - p.cost}
                and €{p.cost - p.salvage} each cost €{banquet(p, p.sd).cost:,.0f}. Both are in
                proportion to $\sigma$, so the cost would fall to {p.better_sd}/{p.sd} of that,
                €{banquet(p, p.better_sd).cost:,.0f}. The survey is worth up to
                **€{saving_by_density(p, Working()):,.0f}**."""
            ),
        ),
    ],
)


def draw_picnics(r: Draw) -> dict[str, Any] | None:
    usual = r.between(22, 34)
    quiet = r.shuffled(range(usual - 10, usual + 11))[:17]
    history = r.shuffled([*quiet, *(r.between(110, 160) for _ in range(3))])
    price, cost = r.between(30, 40), r.between(9, 13)
    if not 66 * price <= 100 * (price - cost) <= 74 * price:
        return None
    if not 15 * price <= 100 * (20 * (price - cost) % price) <= 85 * price:  # too near a step
        return None
    return {"history": history, "price": price, "cost": cost, "salvage": 0}


def picnic_cost(p: Numbers, order: float) -> float:
    return mismatch_cost(inv.Empirical(p.history), p, order)


def counted_picnics(p: Numbers, shift: int = 0) -> int:
    return counted_order(p.history, p.price - p.cost, p.cost, shift)


def fitted_order(p: Numbers, t: Working, critical: float) -> float:
    mean, sd = t.round(fmean(p.history), 1), t.round(stdev(p.history), 1)
    return normal_order(p.but(mean=mean, sd=sd), t, critical)


def normal_picnics(p: Numbers) -> float:
    return inv.Normal.fit(p.history).quantile(ratio(p))


def picnic_gap(p: Numbers, t: Working) -> float:
    def replayed(order: float) -> float:
        profits = [p.price * min(demand, order) - p.cost * order for demand in p.history]
        return t.round(fmean(profits), 0)

    normal = t.whole(t.earlier("picnic_normal", fitted_order(p, t, ratio(p))))
    return replayed(t.earlier("picnic_counted", counted_picnics(p))) - replayed(normal)


PICNICS = Problem(
    "picnics",
    title="Picnic hampers at the castle",
    draw=draw_picnics,
    story=lambda p: (
        f"""A castle café makes up picnic hampers each Saturday morning. One costs €{p.cost}, sells
        for €{p.price}, and is worth nothing by evening. Now and then coach parties arrive without
        warning. Demand on the last twenty Saturdays, counting those who were turned away, was:
        {table({"Saturday": range(1, 11), "Hampers": p.history[:10]})}
        {table({"Saturday": range(11, 21), "Hampers": p.history[10:]})}
        The manager, Amara, plans to fit a normal curve to these figures and order from that."""
    ),
    parts=[
        Number(
            "picnic_normal",
            ask=lambda p: (
                f"""She finds a mean of {fmean(p.history):.2f} and a standard deviation of
                {stdev(p.history):.2f}. What would she order?"""
            ),
            section="newsvendor-quantity",
            answer=normal_picnics,
            by_hand=lambda p, t: fitted_order(p, t, ratio(p)),
            mistakes={
                "ratio-upside-down": lambda p, t: fitted_order(p, t, 1 - ratio(p)),
                "ordered-the-mean": lambda p, t: fmean(p.history),
                "variance-for-sd": lambda p, t: normal_order(
                    p.but(mean=fmean(p.history), sd=stdev(p.history) ** 2), t, ratio(p)
                ),
            },
            hints=[
                "Her curve is normal, so begin with the critical ratio and its $z$.",
                r"Nothing is salvaged, so $c_o$ is the whole cost. Then $Q = \mu + z\sigma$.",
            ],
            solution=lambda p: (
                f"""The mean is {fmean(p.history):.2f} and the standard
                deviation {stdev(p.history):.2f}. The ratio is ${p.price - p.cost}/{p.price} =
                {ratio(p):.4f}$, so $z = {Working().z(ratio(p)):.3f}$ and she would order
                **{normal_picnics(p):.1f}**."""
            ),
        ),
        Number(
            "picnic_counted",
            ask="What order does the discrete rule give, on the twenty Saturdays themselves?",
            section="discrete-rule",
            form=COUNT,
            answer=lambda p: inv.Empirical(p.history).quantile(ratio(p)),
            by_hand=lambda p, t: counted_picnics(p),
            mistakes={
                "quantile-rounded-down": lambda p, t: counted_picnics(p, shift=-1),
                "ratio-upside-down": lambda p, t: counted_order(
                    p.history, p.cost, p.price - p.cost
                ),
                "normal-for-skewed": lambda p, t: t.whole(fitted_order(p, t, ratio(p))),
            },
            cost=picnic_cost,
            cost_unit="euros a Saturday",
            hints=[
                "`np.sort` puts the Saturdays of the history in order of demand.",
                "Each adds 1/20 to the cumulative share. Stop at the first to reach the ratio.",
            ],
            solution=lambda p: counting_solution(p.history, p.price - p.cost, p.cost),
        ),
        Number(
            "picnic_gap",
            ask="""Try both orders on these twenty Saturdays. How much more profit does the discrete
                rule's order make, on average, in euros a Saturday?""",
            section="back-test",
            points=2,
            form=MONEY,
            answer=lambda p: picnic_cost(p, normal_picnics(p)) - picnic_cost(p, counted_picnics(p)),
            by_hand=picnic_gap,
            mistakes={
                "total-for-average": lambda p, t: len(p.history) * picnic_gap(p, t),
                "difference-reversed": lambda p, t: -picnic_gap(p, t),
            },
            hints=[
                "On each Saturday, sales are the smaller of the order and the demand.",
                "With the history for `x`, `np.minimum(x, order)` gives all twenty sales at once. "
                "Average the profit for each order, and subtract.",
            ],
            solution=lambda p: (
                f"""Replayed on the twenty Saturdays, an order of {normal_picnics(p):.1f} has an
                average mismatch cost of €{picnic_cost(p, normal_picnics(p)):.2f}, and an order of
                {counted_picnics(p)} has €{picnic_cost(p, counted_picnics(p)):.2f}. Profit differs
                by just as much: **€{picnic_gap(p, Working()):.2f}** a Saturday."""
            ),
        ),
        Written(
            "picnic_advice",
            ask="""Write Amara a recommendation of at most 150 words, in the text cell at the end.
                She has never studied statistics.""",
            section="back-test",
            rubric={
                "A clear order, and what it gains over her plan, from your own figures": 1,
                "Why the normal curve misleads here, in words that she would follow": 1,
                "A limit of the evidence, and a practical next step": 1,
            },
        ),
    ],
)
