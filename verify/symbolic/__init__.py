"""To and from sympy and LaTeX, and closed forms. Nothing here gives a verdict."""
