"""Proposition E.10: the mean and variance of a G-decaying prior cannot be small."""
