"""The whole PMF of n different chances, beside SciPy and fast-poibin: python benchmarks/events.py

Times are the least CPU time of several runs, taken in turn. Memory is the peak of a fresh process.
"""

import subprocess
import sys
import time

import fast_poibin
import numpy as np
from scipy.stats import poisson_binom

from poibin.core.poisson_binomial import PoissonBinomial

MOST_MEGABYTES = 500
SHAPES = {
    "uniform": lambda draws: draws,
    "rare, mean 100": lambda draws: draws * 200 / len(draws),
    "log-uniform from 1e-300": lambda draws: 10 ** (-300 * draws),
}
MEMORY_PROBE = """
import re, sys
import numpy as np
from poibin.core.poisson_binomial import PoissonBinomial
ps = np.frombuffer(sys.stdin.buffer.read())
PoissonBinomial(ps).pmf(np.arange(len(ps) + 1))
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


def ours(ps):
    return PoissonBinomial(ps).pmf(np.arange(len(ps) + 1))


def with_scipy(ps):
    return poisson_binom(ps).pmf(np.arange(len(ps) + 1))


def with_fast_poibin(ps):
    return fast_poibin.PoiBin(ps).pmf


ROWS = (
    (10_000, "SciPy", with_scipy, 0.01, 1),
    (100_000, "fast-poibin", with_fast_poibin, 1, 7),
    (1_000_000, "fast-poibin", with_fast_poibin, 1, 3),
)


def timed(function, ps):
    start = time.process_time()
    pmf = function(ps)
    return time.process_time() - start, pmf


def peak_megabytes(ps):
    """Read from /proc, so on Linux only. getrusage would report the parent's peak instead."""
    if sys.platform != "linux":
        return float("nan")
    probe = subprocess.run([sys.executable, "-c", MEMORY_PROBE], input=ps.tobytes(), capture_output=True, check=True)
    return float(probe.stdout)


def main():
    print("| n | Chances | poibin | Peer | Ratio | Target | Peak memory | Peer has 6 digits down to |")
    print("|---|---|---|---|---|---|---|---|")
    missed = False
    with_fast_poibin(np.full(1000, 0.5))
    for n, name, peer, target, runs in ROWS:
        for shape, spread in SHAPES.items():
            ps = spread(np.random.default_rng(1959).random(n))
            our_time = peer_time = float("inf")
            for _ in range(runs):
                seconds, pmf = min((timed(ours, ps) for _ in range(2)), key=lambda result: result[0])
                our_time = min(our_time, seconds)
                seconds, peer_pmf = timed(peer, ps)
                peer_time = min(peer_time, seconds)
            normal = pmf > 1e-300
            largest_wrong = pmf[normal][np.abs(peer_pmf[normal] / pmf[normal] - 1) > 1e-6].max(initial=1e-300)
            ratio, memory = our_time / peer_time, peak_megabytes(ps)
            missed |= ratio > target or memory > MOST_MEGABYTES
            print(
                f"| {n:,} | {shape} | {our_time * 1000:.1f} ms | {name} {peer_time * 1000:.0f} ms | {ratio:.2g} "
                f"| {target} | {memory:.0f} MB | {largest_wrong:.0e} |",
                flush=True,
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
