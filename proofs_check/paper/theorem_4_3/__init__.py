"""Theorem 4.3: when waiting can still pay, for fully effective treatments."""
