"""1 − (1 − p)^n and its inverses as they are written, with enough digits that nothing cancels away."""

from fractions import Fraction

import mpmath

DIGITS = 1000


def _real(value):
    top, bottom = Fraction(value).as_integer_ratio()
    return mpmath.mpf(top) / bottom


def logs_of_chance(n, p):
    """ln Q and ln(1 − Q), where n may be a fraction."""
    with mpmath.workdps(DIGITS):
        log_never = _real(n) * mpmath.log(_real(1 - Fraction(p)))
        return (mpmath.log(1 - mpmath.exp(log_never)) if log_never > -1e6 else mpmath.mpf(0)), log_never


def least_trials(p, chance):
    """Not for a chance that some whole n meets exactly."""
    with mpmath.workdps(DIGITS):
        return int(mpmath.ceil(mpmath.log(_real(1 - Fraction(chance))) / mpmath.log(_real(1 - Fraction(p)))))
