"""The law of events whose count has a small variance, by a pairwise tree of direct convolutions.

Every term is positive, so each probability keeps its relative accuracy, which an FFT would lose.
"""

import math
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from poibin.core.poisson_binomial.tilt import TiltedEvents

_DROPPED_BELOW = 1e-305
# Far enough above what is dropped, in a million places, for that not to show.
_TRUSTED_FROM = 1e-280
# How far from its own peak a tilted law may serve values that are larger than its own. Beyond this, undoing
# the tilt would subtract logarithms much larger than their difference.
_INWARD_LOG_REACH = -100.0


class TreeWindow:
    """ln P(k), and the tail from k away from the mean, for `first` ≤ k ≤ `last`."""

    def __init__(self, events: TiltedEvents, floor_of_mean: int) -> None:
        gains = _law_of_upsets(events.upset[events.sign > 0])
        losses = _law_of_upsets(events.upset[events.sign < 0])
        law = np.convolve(gains, losses[::-1])
        # Rounding 1 − p scales all values alike, by up to 1e-10 for a million equal chances.
        law /= law.sum()
        ks = events.likely_count - (len(losses) - 1) + np.arange(len(law), dtype=np.int64)
        tails = _outer_tails(law, ks > floor_of_mean, events.level)

        trusted = law >= _TRUSTED_FROM
        ks, log_law, log_tails = ks[trusted], np.log(law[trusted]), np.log(tails[trusted])
        untilt = events.log_untilt(ks)
        served = (untilt <= 0) | (log_law >= _INWARD_LOG_REACH)
        self.first, self.last = int(ks[served][0]), int(ks[served][-1])
        self._log_points = (log_law + untilt)[served]
        self._log_tails = (log_tails + untilt)[served]

    def log_points(self, ks: NDArray[np.int64]) -> NDArray[np.float64]:
        return self._log_points[ks - self.first]

    def log_outer_tails(self, ks: NDArray[np.int64]) -> NDArray[np.float64]:
        return self._log_tails[ks - self.first]


def _outer_tails(law: NDArray[np.float64], above_mean: NDArray[np.bool_], level: int) -> NDArray[np.float64]:
    """Sums from each k outwards, in which every step undoes one more factor of the tilt."""
    if level == 0:
        return np.where(above_mean, np.cumsum(law[::-1])[::-1], np.cumsum(law))
    inwards = -1 if level > 0 else 1
    discount = math.ldexp(1, -2 * abs(level))
    return np.array(list(accumulate(law[::inwards].tolist(), lambda tail, point: point + discount * tail)))[::inwards]


def _law_of_upsets(chances: NDArray[np.float64]) -> NDArray[np.float64]:
    """P(0), P(1), … as far as a double reaches. The chances are at most 1/2 and add up to some hundreds at most."""
    if not len(chances):
        return np.ones(1)
    laws = np.stack([1 - chances, chances])
    # While the laws are many and short, one NumPy call works on a coefficient of all of them.
    while laws.shape[1] > 2 * len(laws):
        laws = _merge_columns(laws)
    rest = list(np.ascontiguousarray(laws.T))
    while len(rest) > 1:
        pairs = zip(rest[::2], rest[1::2], strict=False)
        rest = [_trimmed(np.convolve(left, right)) for left, right in pairs] + rest[len(rest) // 2 * 2 :]
    return rest[0]


def _merge_columns(laws: NDArray[np.float64]) -> NDArray[np.float64]:
    """Convolve the first half of the columns with the second. An odd one is carried over."""
    width, count = laws.shape
    pairs = count // 2
    merged = np.zeros((2 * width - 1, count - pairs))
    merged[:width, pairs:] = laws[:, 2 * pairs :]
    # Strips that stay in the processor's cache.
    strip = max(64, 32_768 // width)
    for start in range(0, pairs, strip):
        stop = min(start + strip, pairs)
        left, right = laws[:, start:stop], laws[:, pairs + start : pairs + stop].copy()
        product = np.zeros((2 * width - 1, stop - start))
        for shift, coefficients in enumerate(left):
            product[shift : shift + width] += coefficients * right
        merged[:, start:stop] = product
    return merged[: len(_trimmed(merged.max(axis=1)))]


def _trimmed(law: NDArray[np.float64]) -> NDArray[np.float64]:
    return law[: np.flatnonzero(law >= _DROPPED_BELOW)[-1] + 1]
