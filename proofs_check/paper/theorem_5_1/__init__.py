"""Theorem 5.1: some optimal over-time policy treats from a threshold, and splits one cell."""
