"""The remarks of Section 3 on ranking."""
