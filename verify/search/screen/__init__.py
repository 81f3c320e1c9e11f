"""A fast estimate of a statement at one candidate, to choose the few that are worth deciding.

Numbers are exact where that is cheap, and balls otherwise. Integrals are taken in floating point and come
back as balls whose radius is an estimate, so cancellation shows as a tie and not as a counterexample.
"""
