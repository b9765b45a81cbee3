"""Life contingencies from their definitions, in exact fractions. A life is (age, rates from age 0, ending in 1)."""

import math
from fractions import Fraction
from itertools import pairwise, product


def alive_at(rates, age):
    """l(age), straight between whole ages."""
    whole = math.floor(age)
    if whole >= len(rates):
        return Fraction(0)
    return math.prod((1 - rate for rate in rates[:whole]), start=Fraction(1)) * (1 - (age - whole) * rates[whole])


def survival(life, years):
    age, rates = life
    return alive_at(rates, age + years) / alive_at(rates, age)


def number_alive(lives, years):
    law = [Fraction(1)]
    for life in lives:
        p = survival(life, years)
        law = [stay * (1 - p) + rise * p for stay, rise in zip([*law, 0], [0, *law], strict=True)]
    return law


def holds(lives, k, years):
    return sum(number_alive(lives, years)[k:])


def horizon(lives):
    return math.ceil(max(len(rates) - age for age, rates in lives))


def expected_time(lives, k):
    """Between birthdays the curve is a polynomial, which the Newton–Cotes rule of its degree integrates exactly."""
    degree = len(lives)
    weights = _newton_cotes(degree)
    birthdays = {whole - age for age, rates in lives for whole in range(math.ceil(age), len(rates) + 1)}
    return sum(
        (end - start) * weight * holds(lives, k, start + (end - start) * Fraction(index, degree))
        for start, end in pairwise(sorted({Fraction(0), *birthdays}))
        for index, weight in enumerate(weights)
    )


def _newton_cotes(degree):
    weights = []
    for node in range(degree + 1):
        basis = [Fraction(1)]
        for other in set(range(degree + 1)) - {node}:
            basis = [
                (low * degree - same * other) / (node - other)
                for same, low in zip([*basis, 0], [0, *basis], strict=True)
            ]
        weights.append(sum(coefficient / (power + 1) for power, coefficient in enumerate(basis)))
    return weights


def median_time(lives, k):
    low, high = Fraction(0), Fraction(horizon(lives))
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(lives, k, middle) > Fraction(1, 2) else (low, middle)
    return low


def present_values(lives, k, interest, years=None):
    """For a whole number of years, or for life."""
    years = horizon(lives) if years is None else years
    curve = [holds(lives, k, t) for t in range(years + 1)]
    v = 1 / (1 + interest)
    deaths = sum(v ** (t + 1) * (curve[t] - curve[t + 1]) for t in range(years))
    endowment = v**years * curve[years]
    return {
        "annuity_due": sum(v**t * curve[t] for t in range(years)),
        "term_insurance": deaths,
        "pure_endowment": endowment,
        "insurance": deaths + endowment,
        "irs_remainder": (1 + interest / 2) * deaths + endowment,
    }


def shares(chances):
    """Each life's expected share, and Rasor and Myers' sum, over every set of survivors."""
    each, extra = [Fraction(0)] * len(chances), Fraction(0)
    for alive in product((0, 1), repeat=len(chances)):
        chance = math.prod(p if is_alive else 1 - p for p, is_alive in zip(chances, alive, strict=True))
        extra += chance / (sum(alive) + 1)
        each = [share + (chance / sum(alive) if is_alive else 0) for share, is_alive in zip(each, alive, strict=True)]
    return each, extra
