"""Our worst error in each regime beside SciPy's, against the mpmath oracle: python benchmarks/accuracy.py [LAWS]

With P the smaller of a probability and its complement, the error is that of ln P, over max(25, |ln P|). poibin
promises 4e-15. To be fair to SciPy, every parameter and count is first rounded to a double, and it is judged on the
better of its plain and its logarithmic method.
"""

import argparse
import contextlib
import math
import random
import sys
import warnings
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import scipy
from scipy import stats

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.core.five_families import law_and_oracle
from tests.oracle.regimes import REGIMES, TOLERANCE, draw_count, draw_range, share_for_pair, share_of_bound

COUNTS_PER_LAW = 4
# SciPy's logarithmic hypergeometric tails loop over the support in Python.
LONGEST_SCIPY_LOOP = 2000


@dataclass
class Worst:
    error: float = 0.0
    failures: int = 0
    """Results that are NaN, an overflow, or 0 where the truth is not."""
    trials: int = 0

    def add(self, share: float) -> None:
        self.trials += 1
        if share == math.inf:
            self.failures += 1
        else:
            self.error = max(self.error, share * TOLERANCE)

    def __str__(self) -> str:
        lost = f" ({math.ceil(100 * self.failures / self.trials)}% lost)" if self.failures else ""
        return f"{self.error:.0e}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e") + lost


def as_double(value):
    if isinstance(value, str):
        return value
    return int(float(value)) if isinstance(value, int) else Fraction(float(value))


def scipy_law(family, *parameters):
    numbers = [float(value) for value in parameters if not isinstance(value, str)]
    if family == "Geometric":
        return stats.geom(*numbers, loc=-("failures" in parameters))
    if family == "NegativeBinomial":
        return stats.nbinom(*numbers, loc=numbers[0] * ("trials" in parameters))
    if family == "Hypergeometric":
        return stats.hypergeom(*parameters)
    return {"Binomial": stats.binom, "Poisson": stats.poisson}[family](*numbers)


def scipy_share(peer, method, k, truth, with_log=True):
    shares = [math.inf]
    with contextlib.suppress(OverflowError):
        shares.append(share_of_bound(float(np.log(getattr(peer, method)(float(k)))), truth))
    if with_log:
        with contextlib.suppress(OverflowError):
            shares.append(share_of_bound(float(getattr(peer, "log" + method)(float(k))), truth))
    return min(shares)


def measure(family, regime, laws):
    rng = random.Random(f"accuracy {family} {regime}")
    points, tails, ranges, their_points, their_tails = worsts = [Worst() for _ in range(5)]
    while ranges.trials < laws:
        parameters = [as_double(value) for value in REGIMES[family, regime](rng)]
        law, oracle = law_and_oracle(family, *parameters)
        if oracle.low == oracle.high or oracle.mean > 1e300:
            continue
        peer = scipy_law(family, *parameters)
        for _ in range(COUNTS_PER_LAW):
            k = as_double(min(draw_count(rng, oracle), oracle.high - 1, 10**305))
            if not oracle.low <= k < oracle.high:
                continue
            point, truths = oracle.log_point(k), oracle.log_tails(k)
            points.add(share_of_bound(law.logpmf(k), point))
            tails.add(share_for_pair((law.logcdf(k), law.logsf(k)), truths))
            their_points.add(scipy_share(peer, "pmf", k, point))
            with_log = family != "Hypergeometric" or oracle.high - oracle.low < LONGEST_SCIPY_LOOP
            # A tail below the range of a double is not held against a method that we skipped.
            if with_log or min(truths) > -700:
                their_tails.add(scipy_share(peer, "cdf" if truths[0] < truths[1] else "sf", k, min(truths), with_log))
        first, last = draw_range(rng, oracle)
        found = law.between(first, last)
        ranges.add(share_for_pair((found.log, found.log_complement), oracle.log_range(first, last)))
    return worsts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("laws", nargs="?", type=int, default=40, help="distributions per regime (default 40)")
    laws = parser.parse_args().laws
    warnings.simplefilter("ignore")
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}, {laws} distributions per regime\n")
    print("| Family | Regime | Points | Tails | Ranges | SciPy's points | SciPy's tails |")
    print("|---|---|---|---|---|---|---|")
    is_within_bound = True
    for family, regime in REGIMES:
        worsts = measure(family, regime, laws)
        is_within_bound &= all(worst.error <= TOLERANCE and not worst.failures for worst in worsts[:3])
        print("|", " | ".join([family, regime, *map(str, worsts)]), "|", flush=True)
    return 0 if is_within_bound else 1


if __name__ == "__main__":
    sys.exit(main())
