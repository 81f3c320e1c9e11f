"""The model and the allocations in floating point, with numpy. Nothing here decides a verdict."""
