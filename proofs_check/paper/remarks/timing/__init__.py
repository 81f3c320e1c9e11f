"""The remarks of Section 4 on the best time."""
