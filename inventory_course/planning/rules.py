"""How each ABC class is to be managed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from inventorylib.models import non_negative, positive, probability, require, single

POLICIES = ("order up to", "reorder point")


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The target, costs and lead time of one class. Times are in periods of the history.

    ``service`` is the target, as a fraction. ``order_cost`` is K, and ``holding_rate`` is i, a
    fraction of the unit cost for each year. ``policy`` is ``"order up to"`` for (T, S) or
    ``"reorder point"`` for (Q, R). One order never covers more than ``longest_cycle``, which is a
    quarter of a year if left out.
    """

    service: float = 0.95
    lead_time: float = 1
    order_cost: float = 10
    holding_rate: float = 0.25
    policy: Literal["order up to", "reorder point"] = "order up to"
    longest_cycle: float | None = None

    def __post_init__(self) -> None:
        single(probability)("service", self.service)
        single(non_negative)("lead_time", self.lead_time)
        single(non_negative)("order_cost", self.order_cost)
        single(positive)("holding_rate", self.holding_rate)
        require(self.holding_rate < 5, "holding_rate must be a fraction: for 25% write 0.25.")
        require(self.policy in POLICIES, 'policy must be "order up to" or "reorder point".')
        if self.longest_cycle is not None:
            single(positive)("longest_cycle", self.longest_cycle)


USUAL = {"A": Rule(service=0.98), "B": Rule(service=0.95), "C": Rule(service=0.90)}


def by_class(rules: Rule | Mapping[str, Rule] | None) -> dict[str, Rule]:
    """A rule for each class. One rule serves all three; a class left out keeps its usual one."""
    if isinstance(rules, Rule):
        return dict.fromkeys(USUAL, rules)
    rules = {**USUAL, **(rules or {})}
    require(
        len(rules) == len(USUAL) and all(isinstance(rule, Rule) for rule in rules.values()),
        "rules must be one Rule, or a dict with a Rule for A, B and C.",
    )
    return rules
