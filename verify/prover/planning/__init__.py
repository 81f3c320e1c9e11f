"""Which method to try on which goal."""
