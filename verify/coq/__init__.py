"""Proofs and counterexamples as a Coq project."""
