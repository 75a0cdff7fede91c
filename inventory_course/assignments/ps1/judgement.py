"""Choose the model, choose the criterion, and find the error."""

from math import sqrt
from typing import Any

from inventory_course.assignments.shared import WEEKS, Case, choose_for_cases, eoq, planted_error
from inventory_course.checker import Draw, Numbers

BUSINESSES = {
    "bottling line": Case(
        "eoq",
        """A bottling line uses exactly 30 rolls of labels a week, to a fixed production plan. The
        printer charges a set-up fee for each order. How many rolls should be ordered at a time?""",
        "Nothing is uncertain, and a fixed fee has to be balanced against holding.",
    ),
    "glazier": Case(
        "count",
        """A glazier has 900 days of records of emergency calls for shop windows. There is no trend
        or season: most days bring 0 or 1, and a few bring 6 or 7. How many panes are enough on 95%
        of days?""",
        "The record is long, and demand is too small and lopsided for a bell curve.",
    ),
    "vet": Case(
        "count",
        """A vet has twelve years of weekly records of the need for an antivenom, with no trend or
        season. Most weeks need none, some need 1 or 2, and a rare week needs 5. How many doses are
        enough in 98% of weeks?""",
        "The record is long, and demand is too small and lopsided for a bell curve.",
    ),
    "canteen": Case(
        "fit",
        """A new canteen has only 25 days of records. They show no trend or pattern, and lie in a
        rough bell around 400 lunches. How many lunches are enough on 99% of days?""",
        "Twenty-five days cannot show a one-in-a-hundred day, but a bell curve suits them.",
    ),
    "laundry": Case(
        "fit",
        """A hotel laundry has 20 weeks of records, with no trend or season. Demand is spread in a
        rough bell around 2,500 sheets. How many sheets are enough in 99% of weeks?""",
        "Twenty weeks cannot show a one-in-a-hundred week, but a bell curve suits them.",
    ),
    "heating oil": Case(
        "errors",
        """A dealer's weekly sales of heating oil run from 5,000 litres in July to 60,000 in
        January. She has years of sales, and of forecasts that are seldom out by more than 3,000.
        How much is enough next week, with a chance of 95%?""",
        "Nearly all of the swing is foreseen, so only the forecast's error has to be covered.",
    ),
}

TOOLS = choose_for_cases(
    "tools",
    title="Which tool?",
    story="At work, no question comes with a chapter number. Choose the best tool for each.",
    names=["first_tool", "second_tool"],
    cases=BUSINESSES,
    options={
        "eoq": "the economic order quantity",
        "count": "a quantile of the recorded demands, by counting",
        "fit": "a normal curve with the mean and standard deviation of the recorded demands",
        "errors": "a normal curve with a forecast as its mean, and the RMSE as its spread",
    },
    confusions={
        "eoq": {"distribution-for-steady-demand": ["count", "fit", "errors"]},
        "count": {"eoq-for-uncertain-demand": ["eoq"], "curve-for-small-counts": ["fit", "errors"]},
        "fit": {
            "eoq-for-uncertain-demand": ["eoq"],
            "counts-for-short-record": ["count"],
            "forecast-with-no-pattern": ["errors"],
        },
        "errors": {"eoq-for-uncertain-demand": ["eoq"], "history-for-seasonal": ["count", "fit"]},
    },
    section="normal-fit",
    replies={
        "count": "Counting suits a long record with no trend or season.",
        "fit": "A fitted curve suits a bell-shaped record with no trend or season.",
        "errors": "A forecast's errors suit demand whose swings can partly be foreseen.",
    },
    hints=[
        "Is demand uncertain at all? If so, can some of its swings be foreseen?",
        "If there is only a record, how long is it, and would a bell curve suit its shape?",
    ],
)

DECISIONS = {
    "bakery": Case(
        "average",
        """A chain decides each night how many baguettes to bake in each of its 60 shops. A loaf too
        many wastes 40 cents, and a loaf too few loses 90.""",
        "The stakes are small and repeat every night, so the law of large numbers takes over.",
    ),
    "car hire": Case(
        "average",
        """A large car-hire firm decides each day how many child seats to send to each branch. A
        spare seat costs €2 to move, and a missing one is hired next door for €15.""",
        "The stakes are small and repeat every day, so the law of large numbers takes over.",
    ),
    "toy maker": Case(
        "worst",
        """A toy maker has borrowed against her house to order one production run for Christmas.
        Every cost is known. If most of a large run goes unsold, she loses firm and house.""",
        "It is decided once and could ruin her, so there is no long run to wait for.",
    ),
    "promoter": Case(
        "worst",
        """Two friends have put all their savings into shirts for a band's only reunion concert.
        They know every price. A large order that flops would bankrupt them.""",
        "It is decided once and could ruin them, so there is no long run to wait for.",
    ),
    "ambulance": Case(
        "target",
        """An ambulance service decides each week how many oxygen cylinders to keep. Its budget can
        bear any sensible number, but a patient who goes without may die.""",
        "A shortage has no fair price, so there is no cost to take the average of.",
    ),
}

CRITERION = choose_for_cases(
    "criterion",
    title="Is the expected cost the right guide?",
    story="How should each of these decisions be made?",
    names=["first_guide", "second_guide"],
    cases=DECISIONS,
    options={
        "average": "take the lowest expected cost",
        "worst": "weigh the worst loss of money too, even if the expected cost is higher",
        "target": "set a service target, with no price on a shortage",
    },
    confusions={
        "average": {"caution-for-routine": ["worst"], "target-for-priced-shortage": ["target"]},
        "worst": {"average-for-ruin": ["average"], "target-for-priced-shortage": ["target"]},
        "target": {"price-on-the-priceless": ["average", "worst"]},
    },
    section="expected-cost",
    replies={
        "average": "The expected cost suits small stakes that come round again and again.",
        "worst": "The worst loss of money matters when one bad outcome could ruin the firm.",
    },
    hints=[
        "Can every outcome be given a fair price in money?",
        "If so, is the decision made often enough, and for small enough stakes, for luck to "
        "even out?",
    ],
)


def draw_memo(r: Draw) -> dict[str, Any]:
    weekly, cost, rate = r.between(60, 140, 5), r.between(14, 28), r.between(0.15, 0.25, 0.05)
    order_cost, days, slip = r.between(45, 95, 5), r.between(2, 4), r.between(1, 5)
    demand = weekly * (12 if slip == 1 else WEEKS)
    holding = cost if slip == 2 else round(rate * cost, 2)
    quantity = round(sqrt((1 if slip == 3 else 2) * order_cost * demand / holding))
    bill = round(holding * quantity / (1 if slip == 4 else 2) + order_cost * demand / quantity)
    return {
        "weekly_demand": weekly,
        "unit_cost": cost,
        "holding_rate": rate,
        "order_cost": order_cost,
        "lead_days": days,
        "figures": [demand, holding, quantity, bill, weekly * days // (1 if slip == 5 else 5)],
        "_slip": slip,
    }


def memo_steps(p: Numbers) -> list[str]:
    demand, holding, quantity, bill, level = p.figures
    return [
        f"We use {demand:,} filters a year.",
        f"Holding one filter for a year costs €{holding:.2f}.",
        f"So the EOQ is {quantity:,} filters.",
        f"With orders of that size, holding and ordering cost €{bill:,} a year.",
        f"We should reorder when {level} filters are left, on hand or on order.",
    ]


def memo_replies(p: Numbers) -> dict[int, str]:
    demand, holding, quantity, *_ = p.figures
    return {
        1: f"Demand is given by the week, and a year has 52 of them: 52 × {p.weekly_demand}.",
        2: f"""Holding costs only a share of what a filter is worth: {p.holding_rate:.0%} of
            €{p.unit_cost}.""",
        3: f"""This carries on from steps 1 and 2, and puts their figures into the EOQ formula:
            √(2 × {p.order_cost} × {demand:,} / {holding:.2f}).""",
        4: f"""This carries on from steps 1 to 3. It holds half an order, {holding:.2f} ×
            {quantity:,}/2, and pays for {demand:,}/{quantity:,} orders at €{p.order_cost}.""",
        5: f"""A week has five working days, so the wait uses {p.lead_days}/5 of {p.weekly_demand}
            filters. Demand is certain, and needs no safety stock.""",
    }


MEMO = planted_error(
    "memo",
    title="The trainee's memo",
    draw=draw_memo,
    story=lambda p: (
        f"""A lorry workshop fits {p.weekly_demand} oil filters in each five-day week, 52 weeks a
        year. A filter costs €{p.unit_cost}, an order costs €{p.order_cost}, and the holding rate is
        {p.holding_rate:.0%} a year. Delivery takes {p.lead_days} working days. A trainee has worked
        out a policy."""
    ),
    name="memo_step",
    ask="""Exactly one step makes an error, apart from rounding. Later steps may carry it
        along. Which step makes it?""",
    section="eoq",
    steps=memo_steps,
    replies=memo_replies,
    planted={
        1: "time-units-mixed",
        2: "unit-cost-for-holding",
        3: "eoq-two-missing",
        4: "cycle-stock-not-halved",
        5: "time-units-mixed",
    },
    slips={
        1: "counts 12 periods in a year, though demand is given by the week",
        2: "takes the whole price of a filter as its holding cost, and leaves out the holding rate",
        3: "leaves the 2 out of the EOQ formula",
        4: "charges for holding the whole order, where only half of it is there on average",
        5: "multiplies a week's demand by a lead time in working days",
    },
    hints=[
        "Cover the memo and work the problem yourself, with a unit beside every figure.",
        "Compare line by line. The first figure that differs from yours is the one.",
    ],
    corrected=lambda p: (
        f"""The right policy is to order {eoq.best(p).quantity:.0f} filters when
        {p.weekly_demand * p.lead_days // 5} are left, for €{eoq.best(p).cost:,.0f} a year."""
    ),
)
