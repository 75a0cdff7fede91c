"""The arithmetic of weights and drops, in exact fractions."""

from collections.abc import Mapping
from fractions import Fraction


def mean(shares: Mapping[str, Fraction], weights: Mapping[str, Fraction]) -> Fraction:
    """The weighted mean of the shares. The weights of those that are absent go to the rest."""
    total = sum((weights[name] * share for name, share in shares.items()), Fraction(0))
    return total / sum(weights[name] for name in shares)


def to_drop(
    shares: Mapping[str, Fraction], weights: Mapping[str, Fraction], count: int
) -> list[str]:
    """Those whose loss leaves the highest mean: with equal weights, the lowest. One always stays.

    Each round drops what pulls furthest below the best mean so far, until that stops rising
    (Dinkelbach's method).
    """
    count, best = min(count, len(shares) - 1), Fraction(-1)
    while True:
        pull = {name: weights[name] * (share - best) for name, share in shares.items()}
        order = sorted(shares, key=lambda name: (pull[name], name))
        reached = mean({name: shares[name] for name in order[count:]}, weights)
        if reached == best:
            return order[:count]
        best = reached
