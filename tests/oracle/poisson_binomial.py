"""The Poisson binomial law by its definition, in 50-digit arithmetic with an unbounded exponent.

The sums run in `decimal`, which is some thirty times quicker than mpmath; mpmath takes the logarithms.
"""

from bisect import bisect_left
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from itertools import accumulate
from math import isqrt

import mpmath

WIDE = Context(prec=50, Emax=MAX_EMAX, Emin=MIN_EMIN)


def log(value):
    with mpmath.workdps(50):
        if not value:
            return mpmath.mpf("-inf")
        exponent = value.adjusted()
        return mpmath.log(mpmath.mpf(str(WIDE.scaleb(value, -exponent)))) + exponent * mpmath.log(10)


def both_ways(chance):
    top, bottom = Fraction(chance).as_integer_ratio()
    return WIDE.divide(top, bottom), WIDE.divide(bottom - top, bottom)


def exact_law(chances):
    law = [Fraction(1)]
    for p in map(Fraction, chances):
        law = [same * (1 - p) + fewer * p for same, fewer in zip([*law, 0], [0, *law], strict=True)]
    return law


class AnyChances:
    """Adds one event at a time: n² steps."""

    def __init__(self, chances):
        with localcontext(WIDE):
            law = [Decimal(1)]
            for p, q in map(both_ways, chances):
                law = [same * q + fewer * p for same, fewer in zip([*law, 0], [0, *law], strict=True)]
            self.law = law
            self.at_most = list(accumulate(law))
            self.at_least = list(accumulate(reversed(law)))[::-1]

    def log_point(self, k):
        return log(self.law[k])

    def log_at_most(self, k):
        return log(self.at_most[k])

    def log_at_least(self, k):
        return log(self.at_least[k])

    def log_between(self, low, high):
        with localcontext(WIDE):
            return log(sum(self.law[low : high + 1]))

    def log_outside(self, low, high):
        return log(WIDE.add(self.at_most[low - 1], self.at_least[high + 1]))


class EqualChances(AnyChances):
    """The binomial law, from the ratio of neighbouring terms: n steps."""

    def __init__(self, count, chance):
        p, q = both_ways(chance)
        with localcontext(WIDE):
            odds = p / q
            self.law = list(
                accumulate(range(count), lambda term, k: term * odds * (count - k) / (k + 1), initial=q**count)
            )
            self.at_most = list(accumulate(self.law))
            self.at_least = list(accumulate(reversed(self.law)))[::-1]


class SumOfTwo:
    """Two independent counts together, which reaches a million events."""

    def __init__(self, first, second):
        self.first, self.second = first, second

    def log_point(self, k):
        return log(self._convolved(self.second.law, k))

    def log_at_most(self, k):
        top = len(self.second.law) - 1
        beyond = self.first.at_most[min(k - top - 1, len(self.first.law) - 1)] if k > top else 0
        return log(WIDE.add(self._convolved(self.second.at_most, k), beyond))

    def log_at_least(self, k):
        beyond = self.first.at_least[k + 1] if k + 1 < len(self.first.law) else 0
        return log(WIDE.add(self._convolved(self.second.at_least, k), beyond))

    def _convolved(self, other, k):
        """The terms are log-concave, and those more than 8√n from their peak are below 1e-50 of it."""
        law = self.first.law
        shares = range(max(0, k - len(other) + 1), min(k, len(law) - 1) + 1)
        with localcontext(WIDE):
            peak = bisect_left(shares[:-1], True, key=lambda j: law[j + 1] * other[k - j - 1] < law[j] * other[k - j])
            reach = 8 * isqrt(len(law)) + 50
            return sum((law[j] * other[k - j] for j in shares[max(0, peak - reach) : peak + reach]), Decimal(0))
