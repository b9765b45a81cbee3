"""Seeded cases across the whole range of each classical family, and the measure of error that the library promises."""

import math
from fractions import Fraction

import mpmath

from tests.oracle import families

TOLERANCE = 4e-15


def share_of_bound(log, truth):
    """The error of a logarithm, over 4e-15 × max(25, |ln P|)."""
    if truth == -mpmath.inf or not math.isfinite(log):
        return 0.0 if log == truth else math.inf
    return float(abs(mpmath.mpf(log) - truth) / (TOLERANCE * max(25, abs(truth))))


def share_for_pair(logs, truths):
    """The same for the smaller of a probability and its complement."""
    side = int(truths[1] < truths[0])
    return share_of_bound(float(logs[side]), truths[side])


def scale(rng, least, greatest):
    """A double between 10^least and 10^greatest, evenly spread in its logarithm, as an exact number."""
    return Fraction(10 ** rng.uniform(least, greatest))


def count(rng, least, greatest):
    """A whole number of that size, with random digits down to the last."""
    size = int(scale(rng, least, greatest))
    return max(1, size - rng.randrange(size // 10**9 + 1))


def chance(rng):
    return rng.choice([Fraction(rng.uniform(0.01, 0.99)), Fraction(rng.randrange(1, 100), 100), Fraction(1, 2)])


def either_end(rng, p):
    return rng.choice([p, 1 - p])


def _binomial_with_mean(rng, least, greatest):
    n = count(rng, 6, 30)
    return n, either_end(rng, Fraction(float(scale(rng, least, greatest) / n)))


def _urn(rng, least, greatest, fewest=0.0):
    population = count(rng, least, greatest)
    shares = [min(population - 1, count(rng, fewest, math.log10(population))) for _ in range(2)]
    return population, *(rng.choice([share, population - share]) for share in shares)


def _urn_with_variance(rng, least, greatest):
    population = count(rng, greatest + 1.5, 12)
    successes = int(population * rng.uniform(0.1, 0.9))
    return population, successes, count(rng, least + 0.7, greatest + 0.7)


def _counting(rng):
    return rng.choice(["trials", "failures"])


# A standard deviation of 10 to 100 is where summing term by term gives way to the quadrature rule.
REGIMES = {
    ("Binomial", "n to 100"): lambda rng: (count(rng, 0, 2), chance(rng)),
    ("Binomial", "n 100 to 1e6"): lambda rng: (count(rng, 2, 6), chance(rng)),
    ("Binomial", "n 1e6 to 1e15"): lambda rng: (count(rng, 6, 15), chance(rng)),
    ("Binomial", "n 1e15 to 1e30"): lambda rng: (count(rng, 15, 30), chance(rng)),
    ("Binomial", "huge n, np or nq 0.01 to 1e5"): lambda rng: _binomial_with_mean(rng, -2, 5),
    ("Binomial", "p 1e-300 to 1e-18"): lambda rng: (count(rng, 0, 30), scale(rng, -299.9, -18)),
    ("Binomial", "1 − p 1e-18 to 0.01"): lambda rng: (count(rng, 0, 30), 1 - scale(rng, -18, -2)),
    ("Poisson", "mean 1e-300 to 0.01"): lambda rng: (scale(rng, -299.9, -2),),
    ("Poisson", "mean 0.01 to 1e6"): lambda rng: (scale(rng, -2, 6),),
    ("Poisson", "mean 1e6 to 1e30"): lambda rng: (scale(rng, 6, 29.99),),
    ("Geometric", "p 1e-18 to 1 − 1e-18"): lambda rng: (either_end(rng, scale(rng, -18, -0.3)), _counting(rng)),
    ("Geometric", "p 1e-300 to 1e-18"): lambda rng: (scale(rng, -299.9, -18), _counting(rng)),
    ("NegativeBinomial", "whole r to 1e4"): lambda rng: (count(rng, 0, 4), chance(rng), _counting(rng)),
    ("NegativeBinomial", "r 0.1 to 100, p 1e-12 to 1"): lambda rng: (scale(rng, -1, 2), scale(rng, -12, -0.01)),
    ("NegativeBinomial", "r 0.1 to 100, p 0.001 to 0.3"): lambda rng: (scale(rng, -1, 2), scale(rng, -3, -0.5)),
    ("NegativeBinomial", "r 1e-20 to 0.1"): lambda rng: (scale(rng, -20, -1), either_end(rng, scale(rng, -12, -0.3))),
    ("NegativeBinomial", "r 1e4 to 1e30"): lambda rng: (scale(rng, 4, 29.99), either_end(rng, scale(rng, -18, -0.3))),
    ("NegativeBinomial", "p 1e-300 to 1e-12"): lambda rng: (scale(rng, -3, 29.99), scale(rng, -299.9, -12)),
    ("Hypergeometric", "population to 1e4"): lambda rng: _urn(rng, 0.5, 4),
    ("Hypergeometric", "population 1e4 to 1e8"): lambda rng: _urn(rng, 4, 8, 2),
    ("Hypergeometric", "population to 1e12"): lambda rng: _urn_with_variance(rng, 0, 7),
}


def oracle_for(family, parameters):
    return getattr(families, family)(*parameters)


def spread_of(oracle):
    return math.isqrt(math.ceil(oracle.variance))


def draw_count(rng, oracle):
    """In the bulk, out to 70 standard deviations, at an end of the support, or anywhere in it."""
    low, high = oracle.low, oracle.high
    farthest = high if high < math.inf else low + 1000 * math.ceil(oracle.mean - low + oracle.variance / oracle.mean)
    inward = min(farthest - low, rng.getrandbits(rng.randrange((farthest - low).bit_length() + 1)))
    z = Fraction(rng.uniform(-1, 1)) * rng.choice([1, 3, 8, 70])
    near_mean = round(oracle.mean + z * spread_of(oracle))
    ends = [low + rng.randrange(3), farthest - rng.randrange(3), low + inward, farthest - inward]
    k = near_mean if rng.random() < 0.7 and low <= near_mean <= high else rng.choice(ends)
    return min(max(k, low), high)


def draw_range(rng, oracle):
    """From two counts wide to many standard deviations."""
    first = draw_count(rng, oracle)
    widest = 16 * spread_of(oracle) + 64
    width = rng.choice(
        [rng.randrange(1, 600), rng.randrange(widest), rng.getrandbits(rng.randrange(widest.bit_length()))]
    )
    return first, min(first + width, oracle.high)
