"""The mathematics, in log space."""
