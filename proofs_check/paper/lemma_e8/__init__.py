"""Lemma E.8: what one more positive observation adds to expected utility."""
