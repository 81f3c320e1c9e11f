from verify.symbolic.algebra.from_sympy import from_sympy  # noqa: F401
