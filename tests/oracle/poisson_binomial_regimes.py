"""Lists of chances and counts to try, and the measure of how near a law comes to its oracle."""

from fractions import Fraction

SHAPES = {
    "uniform": lambda generator: generator.random(),
    "decimals": lambda generator: Fraction(generator.randrange(1, 1000), 1000),
    "rare": lambda generator: generator.random() * 1e-6,
    "log-uniform": lambda generator: 10 ** -generator.uniform(0, 300),
    "nearly certain": lambda generator: 1 - Fraction(generator.randrange(1, 99), 10 ** generator.randrange(2, 40)),
    "far apart": lambda generator: generator.choice(
        [Fraction(1, 10**300), 1 - Fraction(1, 10**300), 1 - Fraction(1, 10**20), Fraction(1, 3), 5e-324]
    ),
}


def share_of_bound(log, true_log):
    """The error of a logarithm, where 1 is the bound 4e-15 × max(25, |ln P|)."""
    return float(abs(true_log - float(log)) / (4e-15 * max(25, abs(true_log))))


def counts_to_try(law, generator):
    """The bulk, out to 70 standard deviations, where one tilt hands over to the next, the ends, and anywhere."""
    low, high = law.support()
    spread = law.std()
    scores = [0.3, 1, 2, 3, 4, 4.5, 5, 6, 7, 8, 12, 20, 37, 50, 70]
    scores += [spread * share for share in (0.7, 0.72, 1, 1.1, 1.2, 1.3, 2, 2.5)]
    counts = {round(law.mean() + side * score * spread) for score in scores for side in (-1, 1)}
    counts |= {low, low + 1, low + 2, high - 2, high - 1, high, *(generator.randint(low, high) for _ in range(10))}
    return sorted(k for k in counts if low <= k <= high)


def worst_share_of_bound(law, oracle, counts, generator):
    """Over the point and the smaller tail at each count. They are asked in a random order, which picks the tilts."""
    counts = generator.sample(list(counts), len(counts))
    shares = []
    for k, point, lower, upper in zip(counts, law.log_points(counts), *law.log_tails(counts), strict=True):
        shares.append(share_of_bound(point, oracle.log_point(k)))
        if lower <= upper:
            shares.append(share_of_bound(lower, oracle.log_at_most(k)))
        elif k < law.support()[1]:
            shares.append(share_of_bound(upper, oracle.log_at_least(k + 1)))
    return max(shares)
