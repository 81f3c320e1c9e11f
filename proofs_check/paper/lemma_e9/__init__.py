"""Lemma E.9: what one more step, and one more positive, do to the posterior mean."""
