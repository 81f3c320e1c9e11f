"""Proof scripts that are too long to stand beside their claims."""
