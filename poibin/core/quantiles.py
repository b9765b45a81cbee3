"""Quantiles by search. Where doubles cannot tell a CDF value from the level, exact or precise arithmetic does."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from poibin.core import precise
from poibin.core.arguments import Bound, as_array, is_array
from poibin.core.exact import as_probability
from poibin.core.probability import REFINED_ERROR, Probability, error_bound

if TYPE_CHECKING:
    from poibin.core.distribution import Distribution

PATIENT_BITS = 100_000
"""Exact arithmetic settles a tie with numbers up to this size."""


@dataclass(frozen=True)
class Quantile:
    k: Any
    """An integer; `math.inf` for the level 1 of a count without an upper end."""
    approximate: bool = False
    """True if CDF values near k lie too close to the level for the arithmetic to tell which k it is."""


def as_level(q: Any, field: str) -> Probability:
    return q if isinstance(q, Probability) else Probability.from_fraction(as_probability(q, field, limited=False))


def invert(distribution: "Distribution", q: Any, upper: bool) -> Any:
    """SciPy's `ppf`, or its `isf` if `upper`."""
    if not is_array(q):
        level = as_level(q, "q")
        level = level.complement if upper else level
        return distribution.support()[0] - 1 if level.is_zero else find(distribution, level).k
    levels = as_array(q, "q")
    found = [invert(distribution, level, upper) for level in levels.ravel().tolist()]
    return _as_result_array(found).reshape(levels.shape)


def _as_result_array(found: list[Bound]) -> np.ndarray:
    largest = max((k for k in found if k < math.inf), default=0)
    if math.inf in found:
        return np.array(found, dtype=np.float64 if largest <= 2**53 else object)
    return np.array(found, dtype=np.int64 if largest < 2**63 else object)


def find(distribution: "Distribution", level: Probability) -> Quantile:
    low, high = distribution.support()
    if level.is_zero or low == high:
        return Quantile(low)
    if level.is_one:
        return Quantile(high)
    return _Search(distribution, level).run()


class _Search:
    """Finds the least k whose CDF reaches the level, comparing on whichever side of one half the level lies."""

    def __init__(self, distribution: "Distribution", level: Probability) -> None:
        self.distribution = distribution
        self.low, self.high = distribution.support()
        self.uses_upper_tail = level.log > level.log_complement
        self.target = level.complement if self.uses_upper_tail else level
        self.bound = error_bound(self.target.log, distribution.tolerance)
        self.excesses: dict[int, float] = {}
        self.in_doubt: set[int] = set()

    def run(self) -> Quantile:
        short, reached = self._bracket()
        interpolate = True
        while reached - short > 1:
            below, above = self._excess(short), self._excess(reached)
            width = reached - short
            if above - below < self.bound / 64 and width > 2**53:
                return Quantile(short + width // 2, True)
            if interpolate and 0 < above - below < math.inf:
                k = short + round(width * Fraction(-below / (above - below)))
            elif reached - self.low > 16 * (short - self.low + 2):
                k = self.low + math.isqrt((short - self.low + 2) * (reached - self.low))
            else:
                k = short + width // 2
            k = min(max(k, short + 1), reached - 1)
            short, reached = (short, k) if self._reaches(k) else (k, reached)
            interpolate = not interpolate or reached - short <= width // 2
        return Quantile(reached, bool(self.in_doubt & {short, reached}))

    def _bracket(self) -> tuple[int, int]:
        """A count that falls short and one that reaches, by growing steps from a normal estimate."""
        spread = Fraction(min(self.distribution.std(), 1e308))
        z = math.sqrt(max(0.0, -2 * self.target.log - math.log(-2 * math.pi * self.target.log)))
        k = round(self.distribution.mean_exact() + Fraction(z if self.uses_upper_tail else -z) * spread)
        k = min(max(k, self.low), self.high - 1)
        step = 1 + round(spread / 4)
        direction = -1 if self._reaches(k) else 1
        growth = 2
        while True:
            following = min(max(k + direction * step, self.low - 1), self.high)
            if self._reaches(following) == (direction > 0):
                return min(k, following), max(k, following)
            k, step, growth = following, step * growth, growth + 1

    def _excess(self, k: int) -> float:
        """Rises with k, and is not negative from the quantile on."""
        if k not in self.excesses:
            lower, upper = self.distribution._tails_at(k)
            self.excesses[k] = self.target.log - upper if self.uses_upper_tail else lower - self.target.log
        return self.excesses[k]

    def _reaches(self, k: int) -> bool:
        excess = self._excess(k)
        if abs(excess) > self.bound:
            return excess > 0
        tail = (k + 1, self.high) if self.uses_upper_tail else (self.low, k)
        sign = -1 if self.uses_upper_tail else 1
        level = self.target.exact
        if level is not None and (exact := self.distribution._exact_range(*tail, PATIENT_BITS)) is not None:
            return sign * (exact - level) >= 0
        if self.distribution._point_at(k) - self.target.log < math.log(self.bound):
            # Neighbouring CDF values lie closer than the bound.
            self.in_doubt.add(k)
            return excess >= 0
        if level is None:
            return True
        if (log := self.distribution._precise_log_range(*tail)) is not None:
            with precise.arithmetic():
                difference = log - precise.log_fraction(level)
            if abs(difference) > REFINED_ERROR:
                return sign * difference > 0
        # So near a CDF value, the level was almost surely meant to be that value.
        self.in_doubt.add(k)
        return True
