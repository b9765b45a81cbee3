"""Dependent events beside SciPy, in time and in error: python benchmarks/dependent.py

Times are the least CPU time of several runs, taken in turn. Errors are those of ln P against the mpmath oracle of the
tests, as a share of the promised bound, so that anything below 1 keeps the promise.
"""

import math
import random
import sys
import time
import warnings
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
from mpmath import mp
from scipy import integrate, special, stats

from poibin.core.beta_binomial import BetaBinomial
from poibin.core.exchangeable import Exchangeable
from poibin.core.gaussian_factor import GaussianFactor

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.oracle import dependent as oracle

RUNS = 3
TEN = Fraction(10)
SHAPE_REGIMES = {
    "0.1 to 1,000": (0, 3),
    "1e-300 to 0.1": (-299, -1),
    "1e3 to 1e20": (4, 20),
    "1e20 to 1e300": (21, 300),
}
CHANCES = (TEN**-300, TEN**-12, Fraction(1, 50), Fraction(2, 5), 1 - TEN**-18)
CORRELATIONS = {
    "1e-12": TEN**-12,
    "0.01": TEN**-2,
    "0.2": Fraction(1, 5),
    "0.9": Fraction(9, 10),
    "0.999999": 1 - TEN**-6,
    "1 − 1e-18": 1 - TEN**-18,
}


def seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def time_row(work: str, ours: Callable[[], object], peer: str, theirs: Callable[[], object]) -> None:
    own, other = map(min, zip(*((seconds(ours), seconds(theirs)) for _ in range(RUNS)), strict=True))
    print(f"| {work} | {own * 1e3:.1f} ms | {peer} | {other * 1e3:.1f} ms | {own / other:.2f} |")


def scipy_gaussian(n: int, p: float, rho: float) -> np.ndarray:
    k = np.arange(n + 1)

    def integrand(y: float) -> np.ndarray:
        chance = special.ndtr((special.ndtri(p) + math.sqrt(rho) * y) / math.sqrt(1 - rho))
        return stats.binom.pmf(k, n, chance) * math.exp(-y * y / 2) / math.sqrt(2 * math.pi)

    return integrate.quad_vec(integrand, -12, 12, epsrel=1e-10)[0]


def fraction_differences(moments: list[Fraction]) -> list[Fraction]:
    row, finished = [Fraction(1), *moments], []
    while row:
        finished.append(row[-1])
        row = [left - right for left, right in pairwise(row)]
    return finished


def speed() -> None:
    print("| Whole law | poibin | Peer | Its time | Ratio |\n|---|---|---|---|---|")
    for n in (125, 1000, 10_000):
        time_row(
            f"Gaussian, n = {n:,}",
            lambda n=n: GaussianFactor(n, "0.02", "0.2").pmf(np.arange(n + 1)),
            "SciPy `quad_vec`",
            lambda n=n: scipy_gaussian(n, 0.02, 0.2),
        )
    for n in (1000, 10**6):
        time_row(
            f"Beta, n = {n:,}",
            lambda n=n: BetaBinomial(n, 2, 98).pmf(np.arange(n + 1)),
            "SciPy `betabinom`",
            lambda n=n: stats.betabinom.pmf(np.arange(n + 1), n, 2, 98),
        )
    for n in (125, 1000):
        moments = [Fraction(1, k + 1) for k in range(1, n + 1)]
        time_row(
            f"Moments 1/(k + 1), n = {n:,}",
            lambda n=n, moments=moments: Exchangeable(moments).pmf(np.arange(n + 1)),
            "`fractions`",
            lambda moments=moments: fraction_differences(moments),
        )


def share(found: float, true: object, tolerance: float) -> float:
    return oracle.share_of_bound(float(found), true, tolerance) if math.isfinite(found) else math.inf


def beta_errors(draw: random.Random, exponents: tuple[int, int]) -> tuple[float, float, float]:
    """The worst of our points, our tails and ranges, and SciPy's points."""
    points, ranges, peer = [], [], []
    for index in range(150):
        exponent = draw.randint(*exponents)
        a, b = (Fraction(draw.randint(100, 999), 1000) * TEN**exponent for _ in range(2))
        n = int(10 ** draw.uniform(0.5, 6 if index % 3 else 3.5))
        law = BetaBinomial(n, a, b)
        ks = [0, n, *(min(n, max(0, round(law.mean() + draw.gauss(0, z) * law.std()))) for z in (1, 7, 70))]
        for k in ks:
            true = oracle.beta_log_point(n, a, b, k)
            points.append(share(law.logpmf(k), true, law.tolerance))
            peer.append(share(stats.betabinom.logpmf(k, n, float(a), float(b)), true, law.tolerance))
        if index % 3 == 0:
            true_law = oracle.beta_law(n, a, b)
            for first, last in {(0, ks[3]), (ks[4], n), (min(ks[2:4]), max(ks[2:4]))} - {(0, n)}:
                found, true = law.between(first, last), oracle.log_inside_and_outside(true_law, first, last)
                ranges.append(share(min(found.log, found.log_complement), min(true), law.tolerance))
    return max(points), max(ranges), max(peer)


def gaussian_errors(draw: random.Random, rho: Fraction) -> tuple[float, float | None]:
    """The worst of our points and of our tails. The oracle's formula for tails needs ρ ≥ 0.01."""
    points, tails = [], []
    for p in CHANCES:
        for n in (125, 10_000):
            law = GaussianFactor(n, p, rho)
            for k in (0, 1, draw.randint(2, n - 1), n):
                points.append(share(law.logpmf(k), oracle.gaussian_log_point(n, p, rho, k), law.tolerance))
            if rho >= TEN**-2:
                k = draw.randint(1, n)
                tails.append(share(law.logsf(k - 1), oracle.gaussian_log_at_least(n, p, rho, k), law.tolerance))
    return max(points), max(tails, default=None)


def moment_errors(p: Fraction, n: int = 1000) -> float:
    law = Exchangeable([p**k for k in range(1, n + 1)])
    with mp.workdps(60):
        log_p, log_q = mp.log(oracle.real(p)), mp.log(oracle.real(1 - p))
        true = [mp.log(math.comb(n, k)) + k * log_p + (n - k) * log_q for k in range(n + 1)]
    return max(share(law.logpmf(k), true[k], law.tolerance) for k in range(n + 1))


def accuracy() -> None:
    draw = random.Random(0)
    print("\n| Regime | Points | Tails and ranges | SciPy's points |\n|---|---|---|---|")
    for name, exponents in SHAPE_REGIMES.items():
        points, ranges, peer = beta_errors(draw, exponents)
        print(f"| Beta, shapes {name} | {points:.2g} | {ranges:.2g} | {peer:.2g} |", flush=True)
    for name, rho in CORRELATIONS.items():
        points, tails = gaussian_errors(draw, rho)
        print(f"| Gaussian, ρ = {name} | {points:.2g} | {'' if tails is None else f'{tails:.2g}'} | |", flush=True)
    worst = max(moment_errors(p) for p in (Fraction(0.3), Fraction(1, 50), Fraction(999, 1000)))
    print(f"| 1,000 moments p^k | {worst:.2g} | | |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", RuntimeWarning)  # SciPy overflows at huge shapes.
    speed()
    accuracy()
