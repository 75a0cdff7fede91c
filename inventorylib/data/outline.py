"""The lessons, and the sections of them that feedback sends a student back to."""

from dataclasses import dataclass

LESSONS = {
    "00_start_here": "Start here",
    "01_eoq": "EOQ and the reorder point under certainty",
    "02_describing_demand": "Describing uncertain demand: Mac's newsstand",
    "03_newsvendor": "The newsvendor: snowboard pants",
    "04_newsvendor_from_data": "Newsvendor from data, and selling seats",
    "05_safety_stock": "Lead-time demand and safety stock",
    "06_qr_policy": "The (Q, R) policy: Harvey's mustard",
    "07_service_levels": "Service levels",
    "08_pricing_a_stockout": "Pricing a stockout",
    "09_periodic_review": "Periodic review: VoltHub",
    "10_many_items": "Many items: ABC analysis and exchange curves",
    "11_when_formulas_break": "When the formulas break",
    "12_capstone": "Capstone: from real demand to a policy",
}

_HEADINGS = {
    "00_start_here": {"shortage-cost": "What a shortage costs"},
    "01_eoq": {
        "eoq": "The economic order quantity",
        "flat-cost": "The cost curve is flat",
        "certain-reorder-point": "When to order",
        "pipeline": "Pipeline stock and the total cost",
    },
    "02_describing_demand": {
        "empirical": "Counting what happened",
        "normal-fit": "Fitting a normal curve",
        "z-table": "Reading a z table",
        "sums": "Adding weeks together",
        "expected-cost": "Why we plan for the expected cost",
        "forecast-error": "Forecast error is the spread that matters",
    },
    "03_newsvendor": {
        "mismatch": "Two ways to be wrong",
        "critical-ratio": "The critical ratio",
        "newsvendor-quantity": "From the ratio to the order",
        "newsvendor-profit": "What the order will earn",
    },
    "04_newsvendor_from_data": {
        "discrete-rule": "The rule for whole units",
        "back-test": "Trying a stock level on history",
        "booking": "Selling seats at two fares",
    },
    "05_safety_stock": {
        "position": "Inventory position",
        "lead-time-demand": "Demand over the lead time",
        "safety-stock": "Safety stock and the reorder point",
        "random-lead-time": "When the lead time is random",
        "average-stock": "How much stock we carry",
    },
    "06_qr_policy": {
        "loss": "The expected shortage",
        "qr-cost": "The cost of a policy",
        "qr-conditions": "Two conditions for the best policy",
        "qr-iteration": "Solving by iteration",
        "qr-net-stock": "Where the formula bends",
        "qr-no-solution": "When there is no solution",
    },
    "07_service_levels": {
        "two-services": "Two meanings of service",
        "fill-rate": "Meeting a fill rate",
        "soq": "The service-level order quantity",
        "imputed-cost": "The shortage cost that a target implies",
        "exact-fill-rate": "The exact fill rate",
    },
    "08_pricing_a_stockout": {
        "four-ways": "Four ways to set safety stock",
        "b1": "A cost per stockout",
        "b2": "A cost per unit short",
        "b3": "A cost for waiting",
        "b4": "A cost per order line",
        "lowest-z": "The lowest safety factor",
    },
    "09_periodic_review": {
        "protection-interval": "The protection interval",
        "order-up-to": "The order-up-to level",
        "order-now": "How much to order today",
        "review-period": "Choosing the review period",
        "periodic-random-lead-time": "A supplier who is sometimes late",
        "review-systems": "The two systems side by side",
    },
    "10_many_items": {
        "abc": "ABC analysis",
        "class-policies": "Managing each class",
        "cycle-exchange": "The exchange curve for cycle stock",
        "safety-exchange": "The exchange curve for safety stock",
    },
    "11_when_formulas_break": {
        "simulation": "Simulation as the judge",
        "undershoot": "Undershoot",
        "lost-sales": "Customers who do not wait",
        "skewed": "Skewed and slow demand",
        "estimates": "Parameters that are only estimates",
        "crossing": "Orders that cross",
        "yield": "Deliveries that fall short",
        "exact-models": "Two exact models",
    },
    "12_capstone": {
        "cleaning": "Look before you fit",
        "training": "Estimating on a training window",
        "choosing": "Choosing a distribution and a policy",
        "held-out": "Promised service against achieved service",
        "recommendation": "Writing the recommendation",
    },
}


@dataclass(frozen=True)
class Section:
    """A heading in a lesson."""

    lesson: str
    heading: str

    @property
    def label(self) -> str:
        """How a sentence names the section."""
        return f"lesson {self.lesson[:2]}, “{self.heading}”"

    @property
    def link(self) -> str:
        """The section's address from inside ``course/``, as JupyterLab spells it."""
        return f"{self.lesson}.ipynb#{self.heading.replace(' ', '-')}"


SECTIONS = {
    key: Section(lesson, heading)
    for lesson, headings in _HEADINGS.items()
    for key, heading in headings.items()
}
