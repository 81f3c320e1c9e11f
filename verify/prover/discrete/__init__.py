"""Sums, products and integers."""
