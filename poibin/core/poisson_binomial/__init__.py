"""The number of successes among independent events, each with its own chance."""

from poibin.core.poisson_binomial.law import PoissonBinomial

__all__ = ["PoissonBinomial"]
