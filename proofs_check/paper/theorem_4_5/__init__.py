"""Theorem 4.5: when waiting can still pay, for a general class of utilities."""
