"""One-time and over-time allocations."""
