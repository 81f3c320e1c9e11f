"""LaTeX to terms. sympy's parsers take the paper's time superscripts for powers, and cancel as they read."""
