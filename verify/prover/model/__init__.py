"""Tactics for the model: its quantities are kept opaque, and lemmas about them are found by their shape."""
