"""Choose the approach and the rule, and find the error."""

from typing import Any

from inventory_course.assignments.shared import (
    Case,
    choose_for_cases,
    mistake_for_each,
    planted_error,
)
from inventory_course.checker import Draw, Numbers, Working

from .methods import z_for_fill

ORDERS = {
    "same margin": Case(
        "common factor",
        """"I have no time to think about items one by one. Give each of them a margin of one and a
        half standard deviations." """,
        "One z is laid down for everything, with no target and no price behind it.",
    ),
    "tender": Case(
        "service",
        """"We won the hospital tender by promising that 97 dressings in 100 will leave our shelf on
        the day that they are asked for. Keep that promise, as cheaply as you can." """,
        "A fill rate has been promised, and the stock follows from it.",
    ),
    "invoices": Case(
        "cost",
        """"We have two years of courier invoices, so we know what a late part costs us. Stock each
        part for as long as one more pays for itself." """,
        "A shortage has a known price, which is to be weighed against holding.",
    ),
    "overdraft": Case(
        "aggregate",
        """"The bank allows us €400,000 of safety stock, over all 2,000 items. Put it where it will
        do the most good." """,
        "The limit is on all the items together, so they have to be planned together.",
    ),
}

# What each approach starts from, which the manager has not given if it is the wrong one.
STARTS = {
    "common factor": "common-factor-not-asked",
    "service": "service-target-not-given",
    "cost": "shortage-price-not-given",
    "aggregate": "budget-not-given",
}

APPROACHES = choose_for_cases(
    "approaches",
    title="What is the manager asking for?",
    story="There are four ways to set safety stock. Which one does this instruction call for?",
    names=["approach"],
    cases=ORDERS,
    section="four-ways",
    options={
        "common factor": "a common safety factor",
        "service": "a service target",
        "cost": "a cost of shortage",
        "aggregate": "an aggregate limit",
    },
    confusions=mistake_for_each(STARTS),
    hints=[
        "Which figure does the manager give you, or say that the firm has?",
        "Is it a number of standard deviations, a share of demand, a price or a total?",
    ],
)

CHARGES = {
    "furnace": Case(
        "B1",
        """If a glassworks runs out of soda ash, it has to cool a furnace and heat it again. The
        bill is the same whether it was one tonne short or fifty.""",
        "The bill falls once for each stockout, whatever its size.",
    ),
    "charter": Case(
        "B1",
        """When an island clinic runs out of oxygen cylinders, it charters a boat. The boat can
        carry far more than the clinic has ever lacked.""",
        "The bill falls once for each stockout, whatever its size.",
    ),
    "rival": Case(
        "B2",
        """A timber yard that is out of fence panels gives the customer €4 off each late panel,
        however soon the panel turns up.""",
        "The bill falls once on each unit that is late, and the wait does not matter.",
    ),
    "grounded": Case(
        "B3",
        """Each gearbox that a wind farm lacks leaves one turbine standing, and a standing turbine
        loses €900 a day.""",
        "The bill grows with the number of units short and with the time that they are short.",
    ),
    "courtesy car": Case(
        "B3",
        """A garage that is waiting for a windscreen lends the customer a car, and pays for it by
        the day.""",
        "The bill grows with the number of units short and with the time that they are short.",
    ),
    "bookshops": Case(
        "B4",
        """Bookshops order many titles at once from a wholesaler, several copies of each. For each
        title that it cannot send in full, the wholesaler credits the shop €5, whether one copy is
        missing or all of them.""",
        "The bill falls once on each line of a customer's order that is not filled.",
    ),
}

# What each rule charges for, which this firm does not pay for if it is the wrong one.
BASES = {
    "B1": "charged-per-stockout",
    "B2": "charged-per-unit",
    "B3": "charged-per-time",
    "B4": "charged-per-line",
}

BILLS = choose_for_cases(
    "bills",
    title="What is the bill charged on?",
    story="Each of these firms knows what a shortage costs it. Choose the rule that fits its bill.",
    names=["first_rule", "second_rule"],
    cases=CHARGES,
    section="four-ways",
    options={
        "B1": r"$z = \sqrt{2\ln x}$",
        "B2": r"$1 - \Phi(z) = Qi/(\lambda B_2)$",
        "B3": r"$\sigma G(z) = Qi/(B_3 + i)$",
        "B4": r"$1 - \Phi(z) = Qiu/(\lambda B_4)$",
    },
    confusions=mistake_for_each(BASES),
    hints=[
        "Would the bill double if the shortage were twice as large? If it lasted twice as long?",
        "If it grows with the size of the shortage, does it count units, or customers' lines?",
    ],
)


def draw_memo(r: Draw) -> dict[str, Any]:
    weekly, spread, weeks = r.between(70, 95, 5), r.between(26, 34), r.between(3, 4)
    quantity, percent, slip = r.between(600, 800, 50), r.choice([98, 99]), r.between(1, 5)
    sd = round(spread * (weeks if slip == 1 else weeks**0.5), 1)
    allowed = (100 - percent) * (weekly * weeks if slip == 2 else quantity) / 100
    loss = round(allowed / (sd**2 if slip == 3 else sd) + 1e-9, 4)
    z = round(Working().z(1 - loss) if slip == 4 else Working().loss_inverse(loss), 2)
    level = round(weekly * (1 if slip == 5 else weeks) + z * sd + 1e-6)
    return {
        "weekly_mean": weekly,
        "weekly_sd": spread,
        "lead_time": weeks,
        "quantity": quantity,
        "target": percent / 100,
        "figures": [sd, allowed, loss, z, level],
        "_slip": slip,
    }


def memo_steps(p: Numbers) -> list[str]:
    sd, allowed, loss, z, level = p.figures
    return [
        rf"Over the lead time, $\sigma = {sd:g}$ packs.",
        f"The target allows {allowed:g} packs to be late in each cycle.",
        f"So we need $G(z) = {loss:.4f}$.",
        f"That gives $z = {z:.2f}$.",
        f"So the reorder point is {level} packs.",
    ]


def memo_replies(p: Numbers) -> dict[int, str]:
    sd, allowed, loss, z, _ = p.figures
    return {
        1: f"""Variances add from week to week, so σ grows with the root of time: {p.weekly_sd} ×
            √{p.lead_time}.""",
        2: f"""A cycle's demand is one order, and {1 - p.target:.0%} of those {p.quantity} packs may
            be late.""",
        3: f"""This carries on from steps 1 and 2. G(z) is the shortage in standard deviations:
            {allowed:g}/{sd:g}.""",
        4: f"""This carries on from step 3. For a fill rate, z comes from the loss table, which has
            {loss:.4f} at about {z:.2f}.""",
        5: f"""This carries on from steps 1 and 4, and covers the whole lead time: {p.lead_time} ×
            {p.weekly_mean} + {z:.2f} × {sd:g}.""",
    }


def right_level(p: Numbers) -> float:
    sd = p.weekly_sd * p.lead_time**0.5
    z = z_for_fill(p.but(sd=sd), Working(), p.target, p.quantity)
    return p.weekly_mean * p.lead_time + z * sd


MEMO = planted_error(
    "memo",
    title="The consultant's slide",
    draw=draw_memo,
    story=lambda p: (
        f"""A camping shop sells gas cartridges all year. Weekly demand is normal, with mean
        {p.weekly_mean} packs and standard deviation {p.weekly_sd}, and weeks are independent. It
        orders {p.quantity:,} packs at a time, the lead time is {p.lead_time} weeks, and it wants a
        fill rate of {p.target:.0%}. A consultant has put the working on a slide."""
    ),
    name="memo_step",
    section="fill-rate",
    steps=memo_steps,
    replies=memo_replies,
    planted={
        1: "sd-scaled-by-time",
        2: "fill-rate-wrong-base",
        3: "variance-for-sd",
        4: "z-table-for-loss",
        5: "mean-not-scaled",
    },
    slips={
        1: "multiplies a week's $\\sigma$ by the lead time, and not by its square root",
        2: "takes the share of the lead-time demand, where a cycle's demand is $Q$",
        3: "divides by the variance, where $G(z) = n(R)/\\sigma$",
        4: "reads $z$ from the z table, as if $G(z)$ were the chance of a stockout",
        5: "adds the safety stock to one week's demand, and not to the lead time's",
    },
    corrected=lambda p: f"Worked correctly, the reorder point is {right_level(p):.0f} packs.",
)
