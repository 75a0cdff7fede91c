"""The guess and quick checks of lesson 11: an interval, and three corrections worked by hand."""

from scipy import stats

import inventorylib as inv
from inventory_course.checker import DECIMAL, PROBABILITY, Number, fixed
from inventory_course.lessons.guesses import Guess
from inventory_course.lessons.when_formulas_break.figures import TYRES

T_25 = stats.t.ppf(0.975, 24)

QUESTIONS = [
    Number(
        "margin",
        ask=f"""The yearly costs from 25 independent runs have a mean of 840 dollars and a
            standard deviation of 30. With $t = {T_25:.2f}$, how far does the 95% confidence
            interval reach on each side of the mean?""",
        section="simulation",
        form=DECIMAL.to(1),
        answer=T_25 * 30 / 25**0.5,
        by_hand=lambda p, t: round(T_25, 2) * 30 / 25**0.5,
        mistakes={
            "interval-uses-sd": lambda p, t: round(T_25, 2) * 30,
            "z-for-t": 1.96 * 30 / 25**0.5,
            "width-for-margin": 2 * round(T_25, 2) * 30 / 25**0.5,
        },
        hints=[
            "The 30 is the spread of single runs. How steady is the average of 25?",
            r"The margin is $t\,\hat\sigma/\sqrt{n}$.",
        ],
        solution=rf"""${T_25:.2f} \times 30/\sqrt{{25}}$ = **{T_25 * 6:.1f} dollars**. To halve
            it would take about 100 runs.""",
    ),
    Number(
        "lost",
        ask="""A kiosk orders 40 umbrellas at a time, and turns away 10 customers in an average
            cycle. None of them comes back. What is its fill rate?""",
        section="lost-sales",
        form=PROBABILITY.to(2),
        answer=40 / (40 + 10),
        mistakes={
            "backorders-for-lost-sales": 1 - 10 / 40,
            "stockout-share-for-service": 10 / (40 + 10),
        },
        hints=[
            "How many umbrellas are sold in a cycle, and how many are asked for?",
            "All 40 are sold from the shelf. The 10 lost customers come on top of those.",
        ],
        solution="It sells 40 of the 50 that are asked for, so the fill rate is **0.80**.",
    ),
    Number(
        "undershoot",
        ask="""A shop looks at its stock once a week. Weekly demand has mean 50 and standard
            deviation 20, the lead time is 3 weeks, and R = 220. On average, how many units are
            left just before a delivery?""",
        section="undershoot",
        answer=220 - 3 * 50 - (50**2 + 20**2) / (2 * 50),
        mistakes={
            "undershoot-ignored": 220 - 3 * 50,
            "undershoot-half-a-period": 220 - 3 * 50 - 50 / 2,
        },
        hints=[
            "Where is the position, on average, at the moment of ordering?",
            r"It is $(\lambda^2 + \sigma_d^2)/(2\lambda)$ below R. Then take off $\lambda L$.",
        ],
        solution="""The undershoot averages $(50^2 + 20^2)/100 = 29$, so $220 - 29 - 150$ =
            **41** units are left, and not the 70 that the formula for safety stock shows.""",
    ),
    Number(
        "yield",
        ask="""A garden centre needs 300 healthy plants from each delivery. A quarter of what it
            orders arrives unfit to sell. How many should it order?""",
        section="yield",
        answer=300 / 0.75,
        mistakes={
            "yield-ignored": 300,
            "yield-multiplied": 300 * 0.75,
            "loss-share-added": 300 * 1.25,
        },
        hints=[
            "Try your answer: take a quarter away, and see whether 300 are left.",
            "The order times the good share must come to 300.",
        ],
        solution="""$300/0.75$ = **400 plants**. Adding a quarter is not enough, because a
            quarter of the extra plants are unfit too.""",
    ),
]

CHECKS = [fixed(question) for question in QUESTIONS]


def _compare_the_guess(service: float) -> str:
    at_risk = inv.lead_time_demand(mean=TYRES.mean, sd=TYRES.sd, lead_time=TYRES.lead_time)
    mondays = inv.simulate_qr(
        inv.Normal(TYRES.mean, TYRES.sd),
        quantity=TYRES.quantity,
        reorder_point=at_risk.quantile(TYRES.cycle_service),
        lead_time=TYRES.lead_time,
        lumpy=True,
        seed=1,
    ).cycle_service.mean
    cycles = 52 * TYRES.mean / TYRES.quantity
    guessed, real, promised = (cycles * (1 - s) for s in (service, mondays, TYRES.cycle_service))
    return (
        f"You guessed **{service:.0%}**, which means {guessed:.1f} stockouts a year. Noor gets "
        f"**{mondays:.0%}**, or {real:.1f} stockouts a year. The book promised her {promised:.1f}."
    )


GUESS = Guess(
    ask="What cycle service do you think she gets?",
    reveal=_compare_the_guess,
    unit="%",
    low=0,
    high=1,
)
