"""How many of a group of lives survive a term, for how long, and what payments on them are worth."""

from poibin.calculators.survivorship.declaration import CALCULATOR

__all__ = ["CALCULATOR"]
