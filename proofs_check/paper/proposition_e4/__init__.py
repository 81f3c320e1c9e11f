"""Proposition E.4: ranking by the number of positive observations is Bayes optimal."""
