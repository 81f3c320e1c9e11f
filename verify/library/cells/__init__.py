"""The masses of the cells (t, k): their sums, their flows, and the cutoff."""
