"""The binomial beside SciPy's: python benchmarks/binomial.py

Times are the least CPU time of several runs, taken in turn. Ours include making the distribution, as SciPy's include
checking the parameters. Memory is the peak that one call allocates.
"""

import math
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
import scipy
from scipy.stats import binom

from poibin.core.binomial import Binomial

P = 0.3
SECONDS_PER_RUN = 0.02
SECONDS_PER_ROW = 3
MOST_RUNS = 25

Call = Callable[[], object]


def seconds(call: Call) -> float:
    start, calls = time.process_time(), 0
    while (elapsed := time.process_time() - start) < SECONDS_PER_RUN:
        call()
        calls += 1
    return elapsed / calls


def least_seconds(ours: Call, theirs: Call) -> tuple[float, float]:
    start, runs = time.process_time(), []
    while len(runs) < 2 or (len(runs) < MOST_RUNS and time.process_time() - start < SECONDS_PER_ROW):
        runs.append((seconds(ours), seconds(theirs)))
    return min(run[0] for run in runs), min(run[1] for run in runs)


def peak_megabytes(call: Call) -> float:
    tracemalloc.start()
    call()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def duration(value: float) -> str:
    return f"{value * 1e6:.0f} µs" if value < 1e-3 else f"{value * 1e3:,.0f} ms"


def row(work: str, method: str, n: int, argument: object, target: float | None = None) -> None:
    def ours() -> object:
        return getattr(Binomial(n, P), method)(argument)

    def theirs() -> object:
        return getattr(binom, method)(argument, n, P)

    # A quick wrong answer is no result. SciPy has about 8 digits left at n = 1e15.
    np.testing.assert_allclose(np.asarray(ours(), dtype=float), theirs(), rtol=1e-6)
    our_time, their_time = least_seconds(ours, theirs)
    ratio = our_time / their_time
    verdict = "" if target is None else f"{target}" + ("" if ratio <= target else ", missed")
    memory = f"{peak_megabytes(ours):.2f} / {peak_megabytes(theirs):.2f}"
    cells = f"`{method}`, {work}", f"1e{math.log10(n):.0f}", duration(our_time), duration(their_time)
    print("|", " | ".join([*cells, f"{ratio:.2g}", verdict, memory]), "|", flush=True)


def count_at(n: int, z: float) -> int:
    return round(n * P + z * math.sqrt(n * P * (1 - P)))


def main() -> None:
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}, p = {P}\n")
    print("| Work | n | poibin | SciPy | Ratio | Target | Peak MB, poibin / SciPy |\n|---|---|---|---|---|---|---|")
    for method, target in ("pmf", 0.5), ("cdf", 1.5):
        for n in 10**3, 10**9, 10**15:
            row("one value", method, n, count_at(n, -1), target)
    for n in 10**3, 10**9:
        row("one level", "ppf", n, 0.025)
    generator = np.random.default_rng(0)
    ks = generator.integers(count_at(10**9, -5), count_at(10**9, 5), 10**6)
    row("1e6 values within 5 sd", "pmf", 10**9, ks, 1)
    row("1e6 values within 5 sd", "cdf", 10**9, ks, 0.3)
    # Here no count comes twice, so nothing can be looked up.
    ks = generator.integers(count_at(10**15, -5), count_at(10**15, 5), 10**6)
    row("1e6 values within 5 sd", "pmf", 10**15, ks)
    row("1e4 values within 5 sd", "cdf", 10**15, ks[: 10**4])


if __name__ == "__main__":
    main()
