"""Lemma E.6: failing says more about p than a positive observation does."""
