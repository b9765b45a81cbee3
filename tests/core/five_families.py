"""Pairs each classical family with its oracle, and checks one against the other."""

from poibin.core.binomial import Binomial
from poibin.core.geometric import Geometric
from poibin.core.hypergeometric import Hypergeometric
from poibin.core.negative_binomial import NegativeBinomial
from poibin.core.poisson import Poisson
from tests.oracle.regimes import oracle_for, share_for_pair, share_of_bound

FAMILIES = {family.__name__: family for family in (Binomial, Poisson, Geometric, NegativeBinomial, Hypergeometric)}

# The last digit shown is taken as certain on the strength of errors below a quarter of the promised bound.
ALLOWED_SHARE = 0.25


def law_and_oracle(family, *parameters):
    return FAMILIES[family](*parameters), oracle_for(family, parameters)


def check_counts(law, oracle, ks):
    """Points and both tails, one at a time and as an array."""
    points, lower, upper = law.logpmf(ks), law.logcdf(ks), law.logsf(ks)
    for index, k in enumerate(ks):
        point, tails = oracle.log_point(k), oracle.log_tails(k)
        assert share_of_bound(law.logpmf(k), point) < ALLOWED_SHARE, (law, k)
        assert share_of_bound(points[index], point) < ALLOWED_SHARE, (law, k)
        assert share_for_pair((law.logcdf(k), law.logsf(k)), tails) < ALLOWED_SHARE, (law, k)
        assert share_for_pair((lower[index], upper[index]), tails) < ALLOWED_SHARE, (law, k, ks)


def check_range(law, oracle, first, last):
    found = law.between(first, last)
    share = share_for_pair((found.log, found.log_complement), oracle.log_range(first, last))
    assert share < ALLOWED_SHARE, (law, first, last)
