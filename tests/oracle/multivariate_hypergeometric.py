"""The chance of a hand, by listing how many of each kind it can hold."""

from fractions import Fraction
from itertools import product
from math import comb, prod


def exact_chance(population, draws, kinds):
    """`kinds` holds (size, low, high), with None for an open end."""
    others = population - sum(size for size, _, _ in kinds)
    ranges = [
        range(max(low or 0, 0), min(size, draws, draws if high is None else high) + 1) for size, low, high in kinds
    ]
    hands = sum(
        prod(comb(size, count) for (size, _, _), count in zip(kinds, counts, strict=True))
        * comb(others, draws - sum(counts))
        for counts in product(*ranges)
        if sum(counts) <= draws
    )
    return Fraction(hands, comb(population, draws))
