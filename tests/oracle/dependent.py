"""Reference values for dependent events, straight from the definitions, in mpmath or exact fractions."""

import math
from fractions import Fraction
from functools import cache
from itertools import pairwise

from mpmath import mp, mpf


def real(value):
    value = Fraction(value)
    return mpf(value.numerator) / value.denominator


def share_of_bound(found, true, tolerance):
    """The error of a logarithm, as a share of tolerance × max(25, |ln P|)."""
    with mp.workdps(40):
        return float(abs(found - true) / (tolerance * max(25, abs(true))))


def waring_law(moments):
    """The direct alternating sum, in fractions."""
    mu = [Fraction(1), *map(Fraction, moments)]
    n = len(moments)
    return [
        math.comb(n, k) * sum((-1) ** j * math.comb(n - k, j) * mu[k + j] for j in range(n - k + 1))
        for k in range(n + 1)
    ]


def moments_of_law(law):
    n = len(law) - 1
    return [sum(math.comb(k, j) * chance for k, chance in enumerate(law)) / math.comb(n, j) for j in range(1, n + 1)]


def beta_moments(n, a, b):
    moments = [Fraction(a) / (a + b)]
    for k in range(1, n):
        moments.append(moments[-1] * (a + k) / (a + b + k))
    return moments


def beta_log_point(n, a, b, k):
    with mp.workdps(45 + len(str(int(a + b)))):
        a, b, gamma = real(a), real(b), mp.loggamma
        ways = gamma(n + 1) - gamma(k + 1) - gamma(n - k + 1)
        return ways + gamma(a + k) + gamma(b + (n - k)) - gamma(a + b + n) - gamma(a) - gamma(b) + gamma(a + b)


def beta_law(n, a, b):
    """Every probability, by the ratios of neighbours."""
    with mp.workdps(40):
        law = [mp.exp(beta_log_point(n, a, b, 0))]
        a, b = real(a), real(b)
        for k in range(n):
            law.append(law[-1] * (n - k) * (a + k) / ((k + 1) * (b + (n - k - 1))))
        return law


def log_inside_and_outside(law, first, last):
    with mp.workdps(40):
        return mp.log(mp.fsum(law[first : last + 1])), mp.log(mp.fsum(law[:first] + law[last + 1 :]))


@cache
def normal_quantile(p):
    if p > Fraction(1, 2):
        with mp.workdps(40):
            return -normal_quantile(1 - p)
    with mp.workdps(40):
        target = mp.log(real(p))
        return mp.findroot(lambda z: _log_cdf(z) - target, -mp.sqrt(-2 * target))


def gaussian_log_point(n, p, rho, k):
    """ln C(n, k) E[Φ(Z)^k Φ(−Z)^(n−k)], where Z is normal with mean c/√(1 − ρ) and variance ρ/(1 − ρ)."""
    with mp.workdps(28):
        z_of, y_of, scale = _variables(p, rho)

        def log_integrand(t):
            z = z_of(t)
            return (k and k * _log_cdf(z)) + (n - k and (n - k) * _log_cdf(-z)) - y_of(t) ** 2 / 2

        # At k = 0 and k = n the integrand has a shoulder, where Φ(z) nears 1.
        shoulder = range(-8, 9, 2) if k in (0, n) and rho > 0.5 else ()
        return mp.log(math.comb(n, k) * scale / mp.sqrt(2 * mp.pi)) + _log_integral(log_integrand, shoulder)


def gaussian_log_at_least(n, p, rho, k):
    """At least k happen when the k-th smallest of the events' own normals lies below Z. Needs ρ ≥ 0.01."""
    with mp.workdps(28):
        shift, stretch = normal_quantile(p) / mp.sqrt(real(rho)), mp.sqrt(real((1 - rho) / rho))

        def log_integrand(z):
            return (k - 1) * _log_cdf(z) + (n - k) * _log_cdf(-z) - z * z / 2 + _log_cdf(shift - stretch * z)

        return mp.log(k * math.comb(n, k) / mp.sqrt(2 * mp.pi)) + _log_integral(log_integrand)


def gaussian_event_correlation(p, rho):
    """r and 1 − r, from Plackett's integral of the bivariate normal density over the correlation."""
    with mp.workdps(45):
        square = normal_quantile(p) ** 2
        angle, rest = mp.asin(real(rho)), 2 * mp.asin(mp.sqrt(real(1 - rho) / 2))

        def part(start, length):
            top = square / (1 + mp.sin(start + length))
            edges = [0, *(1 - mpf(3) ** -j for j in range(1, 6)), 1]
            area = mp.quad(lambda t: mp.exp(top - square / (1 + mp.sin(start + length * t))), edges)
            return area * length * mp.exp(-top) / (2 * mp.pi * real(p * (1 - p)))

        return part(0, angle), part(angle, rest)


def _log_cdf(z):
    if z < -1e6:
        return -z * z / 2 - mp.log(-z * mp.sqrt(2 * mp.pi)) - 1 / (z * z)
    return mp.log(mp.ncdf(z)) if z < 12 else mpf(0)


def _variables(p, rho):
    c, common, own = normal_quantile(p), mp.sqrt(real(rho)), mp.sqrt(real(1 - rho))
    if rho < 0.9:
        return (lambda y: (c + common * y) / own), (lambda y: y), 1
    return (lambda z: z), (lambda z: (own * z - c) / common), own / common


def _log_integral(log_integrand, breaks=()):
    """Of a log-concave function, in panels that widen away from its peak."""
    peak = _find_peak(log_integrand)
    height = log_integrand(peak)
    edges = [peak]
    for side in (-1, 1):
        distance = mpf(1) / 64
        while log_integrand(edges[-1]) > height - 60 or side * (edges[-1] - peak) <= 0:
            edges.append(peak + side * distance)
            distance *= 3
    edges = sorted([*edges, *(point for point in breaks if min(edges) < point < max(edges))])
    with mp.workdps(20):
        total = mp.fsum(
            mp.quad(_relative(log_integrand, height), panel, method="gauss-legendre", maxdegree=5)
            for panel in pairwise(edges)
        )
    return height + mp.log(total)


def _relative(log_integrand, height):
    def integrand(t):
        with mp.workdps(28):
            return mp.exp(log_integrand(t) - height)

    return integrand


def _find_peak(log_integrand):
    """By ternary search on the scale of asinh, which reaches far and is fine near 0."""
    low, high = mpf(-40), mpf(40)
    while high - low > 1e-5:
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (left, high) if log_integrand(mp.sinh(left)) < log_integrand(mp.sinh(right)) else (low, right)
    return mp.sinh(low)
