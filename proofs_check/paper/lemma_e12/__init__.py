"""Lemma E.12: the fewest positives among those treated."""
