"""Inequalities in roots, powers, ln and exp."""
