"""Proposition E.11: four utilities that satisfy the two decay inequalities."""
