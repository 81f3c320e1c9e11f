"""Proof rules and certificate checking: the trusted part."""
