"""Running a proof script, and the attempt at a whole claim."""
