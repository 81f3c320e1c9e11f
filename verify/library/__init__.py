"""Proved lemmas about the model and the optimum, by subject."""
