"""Counterexample search and proof tactics. Nothing here is trusted."""
