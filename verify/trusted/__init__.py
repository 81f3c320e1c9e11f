"""All that a verdict rests on. It imports nothing else of ours."""
