"""The routine way to a comparison: choose facts, rewrite, combine, and split into cases."""
