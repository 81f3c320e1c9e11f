"""Statements, claims, verdicts and the parser."""
