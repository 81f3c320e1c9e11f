"""Running a proof script."""
