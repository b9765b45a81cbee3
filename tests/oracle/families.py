"""The five classical families in mpmath, to about 30 digits, by other means than the library's.

Points come from log-gamma. Tails are added term by term where that is quick, and are otherwise the incomplete beta or
gamma integral. The hypergeometric, which has no such integral, is always added term by term.
"""

import math
from fractions import Fraction
from functools import cache

import mpmath
from mpmath import mp, mpf
from mpmath.calculus.quadrature import GaussLegendre

DIGITS = 45
MOST_TERMS = 4000
NEGLIGIBLE = mpf(10) ** -32


def real(value):
    value = Fraction(value)
    return mpf(value.numerator) / value.denominator


def log(value):
    """The logarithm of an exact number, to full relative accuracy near 1 too."""
    value = Fraction(value)
    return mpmath.log1p(real(value - 1)) if abs(value - 1) < 0.5 else mpmath.log(real(value))


def log_complement(log_value):
    return mpmath.log(-mpmath.expm1(log_value)) if log_value > -1 else mpmath.log1p(-exp(log_value))


def exp(x):
    return mpmath.exp(x) if x > -1e6 else mpf(0)


def log_add(a, b):
    a, b = max(a, b), min(a, b)
    return a if b == -mpmath.inf else a + mpmath.log1p(exp(b - a))


def working_digits(*sizes):
    return mp.workdps(DIGITS + max(len(str(int(abs(size)))) for size in sizes) + 3)


@cache
def _nodes():
    with mp.workdps(60):
        return GaussLegendre(mp).calc_nodes(4, mp.prec)


def _log_integral(shape, start, direction, knees):
    """ln ∫ exp(g) from `start` to ±∞. shape(u) is g, g′ and −g″ of a concave g, straight past the knees."""
    top = shape(start)[0]
    u, total = start, mpf(0)
    while True:
        height, slope, curvature = shape(u)
        if slope * direction < 0:
            rest = mpmath.exp(height - top) / abs(slope)
            is_straight = all((u - knee) * direction > 80 for knee in knees)
            if is_straight or rest < total * NEGLIGIBLE:
                return top + mpmath.log(total + rest)
        room = max(1, min(abs(u - knee) for knee in knees) / 3)
        step = direction / (abs(slope) / 12 + mpmath.sqrt(curvature) / 3 + 1 / room)
        values = (weight * mpmath.exp(shape(u + step * (1 + x) / 2, True) - top) for x, weight in _nodes())
        total += abs(step) / 2 * mpmath.fsum(values)
        u += step


def _split_integral(shape, cut, knees, log_total):
    """The logarithms of the shares of the integral below and above `cut`."""
    direction = -1 if shape(cut)[1] > 0 else 1
    outer = _log_integral(shape, cut, direction, knees) - log_total
    inner = log_complement(outer) if outer < -0.1 else _log_integral(shape, cut, -direction, knees) - log_total
    return (outer, inner) if direction < 0 else (inner, outer)


def log_beta_shares(a, b, x):
    """ln I_x(a, b) and ln (1 − I_x(a, b)), integrated over the log odds."""
    with working_digits(a, b):
        log_total = mpmath.loggamma(real(a)) + mpmath.loggamma(real(b)) - mpmath.loggamma(real(a + b))
        size = real(a) * log(x) + real(b) * log(1 - x)
    with working_digits(log_total, size):
        a, b = real(a), real(b)

        def shape(u, height_only=False):
            odds = mpmath.exp(u)
            softplus = mpmath.log1p(min(odds, 1 / odds))
            height = -(a + b) * softplus + (a * u if u < 0 else -b * u)
            return height if height_only else (height, (a - b * odds) / (1 + odds), (a + b) * odds / (1 + odds) ** 2)

        knee = mpmath.log(1 + a + b)
        return _split_integral(shape, log(x / (1 - x)), (-knee, 0, knee), log_total)


def log_gamma_shares(a, x):
    """The logarithms of the lower and upper regularised incomplete gamma functions, integrated over ln t."""
    with working_digits(a, x):

        def shape(u, height_only=False):
            t = mpmath.exp(u)
            return a * u - t if height_only else (a * u - t, a - t, t)

        return _split_integral(shape, log(x), (0, 10**4), mpmath.loggamma(a))


class Oracle:
    """A subclass sets low, high, mode, mean and variance, and gives _log_point, _ratio and _log_integral_tails."""

    most_terms = MOST_TERMS
    size = 0

    def log_point(self, k):
        if not self.low <= k <= self.high:
            return -mpmath.inf
        if self.low == self.high:
            return mpf(0)
        with working_digits(k, self.size):
            value = self._log_point(k)
        return value if value < -1e-9 else self.log_range(k, k, near_one=True)[0]

    def log_tails(self, k):
        """ln P(X ≤ k) and ln P(X > k)."""
        if not self.low <= k < self.high:
            return (-mpmath.inf, mpf(0)) if k < self.low else (mpf(0), -mpmath.inf)
        with working_digits(k, self.size):
            is_lower = k < self.mode
            outer = self._log_sum(k, self.low) if is_lower else self._log_sum(k + 1, self.high)
            if outer is None or outer > -1e-9:
                return self._log_integral_tails(k)
            return (outer, log_complement(outer)) if is_lower else (log_complement(outer), outer)

    def log_range(self, first, last, near_one=False):
        """ln P(first ≤ X ≤ last) and the logarithm of its complement."""
        first, last = max(first, self.low), min(last, self.high)
        with working_digits(last, self.size):
            inside = None if near_one else self._log_narrow_range(first, last)
            if inside is not None and inside < -1e-9:
                return inside, log_complement(inside)
            (below, from_first), (to_last, above) = self.log_tails(first - 1), self.log_tails(last)
            outside = log_add(below, above)
            if outside < -1:
                return log_complement(outside), outside
            whole, removed = (to_last, below) if to_last < from_first else (from_first, above)
            inside = whole + log_complement(removed - whole)
            return inside, log_complement(inside)

    def _log_narrow_range(self, first, last):
        count = last - first + 1
        if count <= self.most_terms:
            peak = min(max(self.mode, first), last)
            rising = self._log_sum(peak - 1, first) if peak > first else -mpmath.inf
            return log_add(rising, self._log_sum(peak, last))
        middle = (first + last) // 2
        start, centre, end = map(self._log_point, (first, middle, last))
        if max(abs(start - centre), abs(end - centre)) > 1e-7 or count * 10**6 > first - self.low:
            return None
        # So flat that a parabola through three terms is off by less than 1e-21.
        left, right = mpf(first - middle), mpf(last - middle)
        slopes = mpmath.expm1(start - centre) / left, mpmath.expm1(end - centre) / right
        bend = (slopes[1] - slopes[0]) / (right - left)
        mean_step = (left + right) / 2
        mean_square = mean_step**2 + (mpf(count) ** 2 - 1) / 12
        return centre + mpmath.log(count * (1 + (slopes[1] - bend * right) * mean_step + bend * mean_square))

    def _log_sum(self, start, end):
        """The terms from `start`, the largest, to `end`; None if there are too many that matter."""
        direction = 1 if end >= start else -1
        total = term = one = 1 << 140
        k = start
        while k != end and term > 1 << 20:
            if abs(k - start) > self.most_terms:
                return None
            top, bottom = self._ratio(k) if direction > 0 else self._ratio(k - 1)[::-1]
            term = term * top // bottom
            total += term
            k += direction
        return self._log_point(start) + mpmath.log(mpf(total) / one)


def _log_choose(n, k):
    return mpmath.loggamma(n + 1) - mpmath.loggamma(k + 1) - mpmath.loggamma(n - k + 1)


class Binomial(Oracle):
    def __init__(self, n, p):
        self.n, self.p, self.size = n, Fraction(p), n
        self.low, self.high = n * (self.p == 1), n * (self.p > 0)
        self.mode = min(n, math.floor((n + 1) * self.p))
        self.mean, self.variance = n * self.p, n * self.p * (1 - self.p)

    def _log_point(self, k):
        return _log_choose(self.n, k) + k * log(self.p) + (self.n - k) * log(1 - self.p)

    def _ratio(self, k):
        return (self.n - k) * self.p.numerator, (k + 1) * (self.p.denominator - self.p.numerator)

    def _log_integral_tails(self, k):
        return log_beta_shares(k + 1, self.n - k, self.p)[::-1]


class Poisson(Oracle):
    def __init__(self, mean):
        self.mean = self.variance = self.size = Fraction(mean)
        self.low, self.high, self.mode = 0, math.inf if mean else 0, math.floor(self.mean)

    def _log_point(self, k):
        return k * log(self.mean) - real(self.mean) - mpmath.loggamma(k + 1)

    def _ratio(self, k):
        return self.mean.numerator, (k + 1) * self.mean.denominator

    def _log_integral_tails(self, k):
        return log_gamma_shares(k + 1, self.mean)[::-1]


class NegativeBinomial(Oracle):
    def __init__(self, r, p, counting="failures"):
        self.r, self.p, self.size = Fraction(r), Fraction(p), Fraction(r)
        self.low = int(self.r) if counting == "trials" else 0
        self.high = math.inf if self.p < 1 else self.low
        odds = (1 - self.p) / self.p
        self.mode = self.low + max(0, math.floor((self.r - 1) * odds))
        self.mean, self.variance = self.low + self.r * odds, self.r * odds / self.p

    def _log_point(self, k):
        k -= self.low
        ways = mpmath.loggamma(real(k + self.r)) - mpmath.loggamma(real(self.r)) - mpmath.loggamma(k + 1)
        return ways + real(self.r) * log(self.p) + k * log(1 - self.p)

    def _ratio(self, k):
        k, r, p = k - self.low, self.r, self.p
        return (k * r.denominator + r.numerator) * (p.denominator - p.numerator), (
            k + 1
        ) * r.denominator * p.denominator

    def _log_integral_tails(self, k):
        return log_beta_shares(self.r, k - self.low + 1, self.p)


class Geometric(NegativeBinomial):
    def __init__(self, p, counting="trials"):
        super().__init__(1, p, counting)


class Hypergeometric(Oracle):
    most_terms = math.inf

    def __init__(self, population, successes, draws):
        self.size, self.good, self.bad, self.draws = population, successes, population - successes, draws
        self.low, self.high = max(0, draws - self.bad), min(successes, draws)
        self.mode = (successes + 1) * (draws + 1) // (population + 2)
        self.mean = Fraction(successes * draws, max(population, 1))
        self.variance = self.mean * self.bad * (population - draws) / max(population * (population - 1), 1)

    def _log_point(self, k):
        return _log_choose(self.good, k) + _log_choose(self.bad, self.draws - k) - _log_choose(self.size, self.draws)

    def _ratio(self, k):
        return (self.good - k) * (self.draws - k), (k + 1) * (self.bad - self.draws + k + 1)
