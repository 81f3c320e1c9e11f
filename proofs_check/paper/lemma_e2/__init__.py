"""Lemma E.2: an inequality between integrals of two monotone functions."""
