"""Spending the budget over time: prices for it, and the staircases on which they treat."""
