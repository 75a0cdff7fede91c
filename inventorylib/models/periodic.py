"""Periodic review: every T periods, order up to S."""

from dataclasses import dataclass

import numpy as np

from ._checks import Number, checked, finite, non_negative, one_of, require
from ._result import Result, about, plain
from ._solve import first_true, ratio
from .demand import Normal
from .scaling import lead_time_demand


@dataclass(frozen=True)
class PeriodicPolicy(Result):
    """At each review, raise the inventory position to S."""

    review_period: Number = about("T, periods between reviews")
    order_up_to: Number = about("S, the inventory position just after ordering")
    safety_stock: Number = about("S − mean demand over T + L")
    cycle_stock: Number = about("half an average order, λT/2")
    average_stock: Number = about("cycle stock + safety stock")
    pipeline_stock: Number = about("average stock on its way, λL")
    cycle_service: Number = about("α, share of cycles without a stockout")
    fill_rate: Number = about("β, share of demand met from the shelf")

    @checked(position=finite)
    def order(self, position: Number) -> Number:
        """Units to order at a review, given on hand + on order − backorders."""
        return plain(np.maximum(self.order_up_to - position, 0))

    @checked(order_cost=non_negative)
    def running_cost(self, *, order_cost: Number, holding_cost: Number) -> Number:
        """Ordering + holding for one period: K/T + h × average stock."""
        return order_cost / self.review_period + holding_cost * self.average_stock


@checked()
def periodic_policy(
    *,
    mean: Number,
    sd: Number,
    review_period: Number,
    lead_time: Number,
    lead_time_sd: Number = 0,
    cycle_service: Number | None = None,
    fill_rate: Number | None = None,
    exact: bool = False,
) -> PeriodicPolicy:
    """The order-up-to level S that meets a service target under normal demand.

    S must cover the protection interval T + L. With F and n taken over that interval,
    ``cycle_service`` (α) sets F(S) = α, and ``fill_rate`` (β) sets n(S) = (1 − β) λT.
    ``exact=True`` leaves out of n(S) what was already short when the cycle began.
    ``mean`` (λ) and ``sd`` describe one period, and all three times are counted in periods.

    >>> monthly = periodic_policy(mean=20, sd=4, review_period=30, lead_time=10, cycle_service=0.96)
    >>> round(monthly.order_up_to, 2), round(monthly.order(position=200), 2)
    (844.29, 644.29)
    """
    at_start, at_end = _cycle_demands(mean, sd, review_period, lead_time, lead_time_sd)
    if one_of(cycle_service=cycle_service, fill_rate=fill_rate) == "cycle_service":
        level = at_end.quantile(cycle_service)
    else:
        require(mean > 0, "mean is 0, so there is no demand to fill. Use cycle_service instead.")
        allowed = (1 - np.asarray(fill_rate)) * mean * review_period
        level = at_end._loss_inverse(allowed)
        if exact:
            level = first_true(
                lambda level: at_end.loss(level) - at_start.loss(level) <= allowed,
                low=at_start.mean - 10 * at_end.sd,
                high=level,
            )
    return evaluate_periodic(
        order_up_to=level,
        mean=mean,
        sd=sd,
        review_period=review_period,
        lead_time=lead_time,
        lead_time_sd=lead_time_sd,
    )


@checked()
def evaluate_periodic(
    *,
    order_up_to: Number,
    mean: Number,
    sd: Number,
    review_period: Number,
    lead_time: Number,
    lead_time_sd: Number = 0,
) -> PeriodicPolicy:
    """The stock and service that any S gives. The other arguments are as in ``periodic_policy``.

    >>> evaluate_periodic(order_up_to=800, mean=20, sd=4, review_period=30,
    ...                   lead_time=10).cycle_service
    0.5
    """
    at_start, at_end = _cycle_demands(mean, sd, review_period, lead_time, lead_time_sd)
    average_order = mean * review_period
    safety_stock = order_up_to - at_end.mean
    short = at_end.loss(order_up_to) - at_start.loss(order_up_to)
    return PeriodicPolicy(
        review_period=review_period,
        order_up_to=order_up_to,
        safety_stock=safety_stock,
        cycle_stock=average_order / 2,
        average_stock=average_order / 2 + safety_stock,
        pipeline_stock=at_start.mean,
        cycle_service=at_end.cdf(order_up_to),
        fill_rate=np.clip(1 - ratio(short, average_order, 0), 0, 1),
    )


def _cycle_demands(
    mean: Number, sd: Number, review_period: Number, lead_time: Number, lead_time_sd: Number
) -> tuple[Normal, Normal]:
    """Demand from a review until its order arrives (L), and until the next one does (T + L)."""

    def over(span: Number) -> Normal:
        return lead_time_demand(mean=mean, sd=sd, lead_time=span, lead_time_sd=lead_time_sd)

    return over(lead_time), over(review_period + lead_time)
