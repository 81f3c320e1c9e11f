"""Lemma 5.2: the policies of Theorem 5.1 can be listed."""
