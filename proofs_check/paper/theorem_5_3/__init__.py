"""Theorem 5.3: Algorithm 1 finds the optimum."""
