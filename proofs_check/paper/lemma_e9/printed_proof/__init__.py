"""The printed proof of Lemma E.9, in two halves."""
