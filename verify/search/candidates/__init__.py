"""Candidate instances: which numbers and members to draw, in which order and from where."""
