"""Theorem 3.1: a necessary condition for the ranking risk to fall."""
