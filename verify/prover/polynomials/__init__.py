"""Contradictions among polynomial comparisons: linear, by products, and by sums of squares."""
