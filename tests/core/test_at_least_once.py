import random
from fractions import Fraction

import mpmath
import pytest

from poibin.core.at_least_once import at_least_once, at_least_once_n, at_least_once_p
from poibin.core.errors import InputError
from tests.oracle.at_least_once import least_trials, logs_of_chance
from tests.oracle.poisson_binomial_regimes import share_of_bound


def random_chance(generator):
    small = Fraction(generator.randrange(1, 10**6), 10 ** generator.choice([6, 7, 10, 22, 100, 300]))
    return generator.choice([small, small, 1 - small, Fraction(float(small))])


def random_trials(generator, p):
    near_the_rise = min(int(Fraction(10 ** generator.uniform(-3, 3)) / p) + 2, 10**300)
    return generator.choice([near_the_rise, generator.randrange(2, 10 ** generator.choice([1, 3, 18, 300]))])


def assert_accurate(probability, true_logs):
    logs = (probability.log, probability.log_complement)
    smaller = int(true_logs[1] < true_logs[0])
    assert share_of_bound(logs[smaller], true_logs[smaller]) < 1
    shown = str(probability.complement if smaller else probability)
    if not shown.startswith("10^") and probability.exact is None:
        with mpmath.workdps(60):
            digits = len(shown.partition("e")[0].replace(".", "").lstrip("0"))
            assert mpmath.mpf(shown) == mpmath.mpf(mpmath.nstr(mpmath.exp(true_logs[smaller]), digits))


def test_lutus_flights():
    assert str(at_least_once(2080, "2.12e-7")) == "0.000440862838149"


@pytest.mark.parametrize(
    ("n", "p", "exact"),
    [(0, "0.3", 0), (0, 1, 0), (1, "1e-300", "1e-300"), ("1e300", 0, 0), ("1e300", 1, 1), (4, "1/6", "671/1296")],
)
def test_hirayamas_special_cases_and_short_ones_are_exact(n, p, exact):
    assert at_least_once(n, p).exact == Fraction(exact)


def test_the_limits():
    assert str(at_least_once("1e300", "1e-300")) == "0.632120558829"
    assert str(at_least_once("1e300", "0.5")) == "1 − 10^(-3.01029995664e299)"
    assert str(at_least_once_p("1e300", "1e-300")) == "1.0000000000e-600"


@pytest.mark.parametrize("seed", range(150))
def test_the_chance_and_the_threshold_against_the_oracle(seed):
    generator = random.Random(seed)
    p = random_chance(generator)
    n = random_trials(generator, p)
    assert_accurate(at_least_once(n, p), logs_of_chance(n, p))
    assert_accurate(at_least_once_p(n, p), logs_of_chance(Fraction(1, n), p))


@pytest.mark.parametrize("seed", range(80))
def test_the_least_n_against_the_oracle(seed):
    generator = random.Random(seed)
    p, chance = random_chance(generator), random_chance(generator)
    assert at_least_once_n(p, chance) == least_trials(p, chance)


@pytest.mark.parametrize("p", ["1/6", "0.1", "0.5", "1e-20", "0.999", "1e-300"])
@pytest.mark.parametrize("n", [1, 2, 3, 25])
def test_a_chance_that_is_met_exactly_and_its_nearest_neighbours(p, n):
    chance = 1 - (1 - Fraction(p)) ** n
    hair = Fraction(1, chance.denominator * 10**30)
    assert at_least_once_n(p, chance) == n
    assert at_least_once_n(p, chance + hair) == n + 1
    assert n == 1 or at_least_once_n(p, chance - hair) == n
    assert at_least_once_p(n, chance).exact == Fraction(p)


def test_a_near_tie_at_a_huge_n():
    # 1 − (1 − p)^n falls short of n·p by a part in 1e200.
    assert at_least_once_n("1e-300", "1e-200") == 10**100 + 1


def test_the_ends_of_the_inverses():
    assert (at_least_once_n(0, 0), at_least_once_n(1, 1), at_least_once_n("0.3", 0)) == (0, 1, 0)
    assert at_least_once_p(5, 0).is_zero
    assert at_least_once_p(5, 1).is_one


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: at_least_once("1e301", 0.5), "n: .*1e300"),
        (lambda: at_least_once(-1, 0.5), "n: .*negative"),
        (lambda: at_least_once(3, "1e-301"), "p: .*1e-300"),
        (lambda: at_least_once_n(0, 0.5), "p: .*no number of trials"),
        (lambda: at_least_once_n(0.5, 1), "chance: .*certain"),
        (lambda: at_least_once_p(0, 0.5), "n: .*no trials"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
