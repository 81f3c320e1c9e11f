"""Exact, ball and mpmath evaluation."""
