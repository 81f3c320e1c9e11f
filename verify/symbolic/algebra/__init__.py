"""Terms to sympy and back, and closed forms. These modules import sympy, so they load on first use."""
