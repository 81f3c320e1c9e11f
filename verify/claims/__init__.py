"""What a user writes: claims and proof scripts."""
