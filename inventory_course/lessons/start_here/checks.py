"""Quick checks for lesson 00: one to learn the checker on, and one on what a shortage costs."""

from inventory_course.checker import Mistake, Number, fixed

PRICE, COST, EXPRESS, DAILY, DAYS = 80, 50, 12, 10, 7
SALE_IS_KEPT = Mistake(
    "margin-for-backorder",
    "A backorder treated as a lost sale",
    "This customer waits and then pays, so the shop keeps its margin. Count only the extra cost.",
    "shortage-cost",
)

QUESTIONS = [
    Number(
        "first",
        ask=f"""A shop sells {DAILY} units every day, and a delivery takes {DAYS} days. How many
            units does it sell while it waits for one?""",
        section="certain-reorder-point",
        answer=DAILY * DAYS,
        mistakes={"mean-not-scaled": DAILY},
        hints=["Add up the sales of each day of the wait.", "The box can calculate: try 10 * 7."],
        solution=rf"""${DAILY} \times {DAYS}$ = **{DAILY * DAYS}** units. If demand were
            certain, that would be the moment to order.""",
    ),
    Number(
        "shortage",
        ask=f"""A lamp costs a shop {COST} dollars and sells for {PRICE}. When it is out of
            stock, the customer waits, and the shop pays {EXPRESS} dollars to send it by express.
            What does being one lamp short cost the shop, in dollars?""",
        section="shortage-cost",
        answer=EXPRESS,
        mistakes={SALE_IS_KEPT: PRICE - COST},
        late_mistakes={"price-for-underage": PRICE},
        hints=["Compare the shop's profit on this customer with and without the shortage."],
        solution=f"""The sale still happens, so only the express charge is lost: **{EXPRESS}
            dollars**. Had the customer gone elsewhere, it would have been the margin of
            {PRICE - COST}.""",
    ),
]

CHECKS = [fixed(question) for question in QUESTIONS]
