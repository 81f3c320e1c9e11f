"""Theorems of general mathematics that a proof may cite, each with its side conditions.

They are written in the statement language. Letters are arbitrary reals, and f, g, w arbitrary functions.
`expect` integrates against an arbitrary probability measure on [0, 1].
"""

_ON_UNIT = "forall p in [0, 1]:"
_INSIDE_UNIT = "forall p in [0, 1]: 0 < p < 1 implies"
_INSIDE = "forall x in [a, b]: a < x < b implies"
_ENDS = "integer(a) and integer(b)"
_SMOOTH = f"continuous(f(x), x, a, b) and ({_INSIDE} differentiable(f(x), x))"

AXIOMS = {
    # Order, equality and integers
    "trichotomy": "x < 0 or x == 0 or x > 0",
    "congruence": "x == y implies f(x) == f(y)",
    "inverse": "x != 0 implies x*(1/x) == 1",
    "absolute-value": "x >= 0 implies abs(x) == x",
    "integer-gap": "integer(x) implies x <= 0 or x >= 1",
    "integer-sum": "integer(x) and integer(y) implies integer(x + y)",
    "integer-product": "integer(x) and integer(y) implies integer(x*y)",
    "integer-congruence": "integer(x) and x == y implies integer(y)",
    "floor": "integer(floor(x)) and floor(x) <= x < floor(x) + 1",
    # Powers
    "power-sum": "x > 0 or x >= 0 and a >= 0 and b >= 0 implies x^(a + b) == x^a*x^b",
    "integer-power-sum": f"{_ENDS} and (a >= 0 and b >= 0 or x != 0) implies x^(a + b) == x^a*x^b",
    "power-product": "integer(a) or x >= 0 and y >= 0 implies (x*y)^a == x^a*y^a",
    "power-power": f"x >= 0 or {_ENDS} implies (x^a)^b == x^(a*b)",
    "power-nonnegative": "x >= 0 implies x^a >= 0",
    "power-positive": "x > 0 implies x^a > 0",
    "power-of-zero": "x == 0 and a > 0 implies x^a == 0",
    "power-monotone": "0 <= x <= y and a >= 0 implies x^a <= y^a",
    "power-increasing": "0 <= x < y and a > 0 implies x^a < y^a",
    "power-tangent": "x >= 0 and a >= 1 implies x^a >= 1 + a*(x - 1)",
    "root-tangent": "x >= 0 and 0 <= a <= 1 implies x^a <= 1 + a*(x - 1)",
    "power-as-exp": "x > 0 implies x^a == exp(a*ln(x))",
    # Exponential, logarithm and the normal distribution
    "exp-positive": "exp(x) > 0",
    "exp-sum": "exp(x + y) == exp(x)*exp(y)",
    "exp-tangent": "exp(x) >= 1 + x and (x != 0 implies exp(x) > 1 + x)",
    "ln-of-exp": "ln(exp(x)) == x",
    "exp-of-ln": "x > 0 implies exp(ln(x)) == x",
    "ln-product": "x > 0 and y > 0 implies ln(x*y) == ln(x) + ln(y)",
    "ln-tangent": "x > 0 implies ln(x) <= x - 1 and (x != 1 implies ln(x) < x - 1)",
    "normal-cdf": "0 < normal_cdf(x) and normal_cdf(x) + normal_cdf(-x) == 1",
    # The Gamma function, as Bohr and Mollerup define it, and Euler's integral. Gamma(1) folds to 1.
    "gamma-positive": "x > 0 implies Gamma(x) > 0",
    "gamma-step": "x > 0 or not integer(x) implies Gamma(x + 1) == x*Gamma(x)",
    "gamma-log-convex": "x > 0 and y > 0 and 0 <= a <= 1 "
    "implies Gamma(a*x + (1 - a)*y) <= Gamma(x)^a*Gamma(y)^(1 - a)",
    "beta-integral": "a > 0 and b > 0 implies integrable(p^(a - 1)*(1 - p)^(b - 1)) "
    "and integral(p^(a - 1)*(1 - p)^(b - 1), p, 0, 1) == Beta(a, b)",
    # Binomial coefficients
    "binomial-positive": f"{_ENDS} and 0 <= b <= a implies binomial(a, b) >= 1",
    "binomial-outside": f"{_ENDS} and (b < 0 or 0 <= a < b) implies binomial(a, b) == 0",
    "binomial-symmetry": f"{_ENDS} and a >= 0 implies binomial(a, b) == binomial(a, a - b)",
    "binomial-step": "integer(b) implies (b + 1)*binomial(a, b + 1) == (a - b)*binomial(a, b)",
    "binomial-pascal": "integer(b) implies binomial(a + 1, b + 1) == binomial(a, b) + binomial(a, b + 1)",
    # Finite sums and products
    "sum-empty": "b < a implies sum(f(j), j, a, b) == 0",
    "sum-single": "integer(a) implies sum(f(j), j, a, a) == f(a)",
    "sum-split": f"{_ENDS} and integer(m) and a - 1 <= m <= b implies "
    "sum(f(j), j, a, b) == sum(f(j), j, a, m) + sum(f(j), j, m + 1, b)",
    "sum-shift": "integer(m) implies sum(f(j), j, a, b) == sum(f(j + m), j, a - m, b - m)",
    "sum-telescope": f"{_ENDS} and a - 1 <= b implies sum(f(j + 1) - f(j), j, a, b) == f(b + 1) - f(a)",
    "sum-positive": "(forall j in a..b: f(j) >= 0) implies sum(f(j), j, a, b) >= 0",
    "product-empty": "b < a implies prod(f(j), j, a, b) == 1",
    "product-last": f"{_ENDS} and a <= b implies prod(f(j), j, a, b) == prod(f(j), j, a, b - 1)*f(b)",
    # The integral against a probability measure
    "expect-vanishing": f"({_ON_UNIT} f(p) == 0) implies expect(f(p)) == 0",
    "expect-positive": f"bounded(f(p)) and ({_ON_UNIT} f(p) >= 0) implies expect(f(p)) >= 0",
    "expect-strict": f"bounded(f(p)) and ({_ON_UNIT} f(p) > 0) implies expect(f(p)) > 0",
    "expect-strict-inside": f"atomless() and bounded(f(p)) and ({_INSIDE_UNIT} f(p) > 0) "
    "implies expect(f(p)) > 0",
    "expect-null": f"bounded(f(p)) and bounded(g(p)) and ({_ON_UNIT} f(p) >= 0) and expect(f(p)) == 0 "
    "implies expect(f(p)*g(p)) == 0",
    "expect-sum": "expect(sum(f(j, p), j, a, b)) == sum(expect(f(j, p)), j, a, b)",
    "expect-swap": "bounded(f(p)) and bounded(g(p)) implies expect(expect(if(x <= y, 1, 0)*f(x)*g(y), y), x) "
    "== expect(expect(if(x <= y, 1, 0)*f(x)*g(y), x), y)",
    "expect-point": "atomless() implies expect(if(p == x, 1, 0)) == 0",
    "jensen": "concave(f(x), x, a, b) and bounded(w(p)) and bounded(f(g(p))) and bounded(g(p)) "
    f"and ({_ON_UNIT} w(p) >= 0 and a <= g(p) <= b) and expect(w(p)) > 0 "
    "implies expect(w(p)*f(g(p))) <= expect(w(p))*f(expect(w(p)*g(p))/expect(w(p)))",
    # Densities
    "density": "prior_density(w(p)) implies atomless() and integrable(w(p)) and integral(w(p), p, 0, 1) > 0 "
    f"and ({_INSIDE_UNIT} w(p) >= 0)",
    "density-integral": "prior_density(w(p)) and bounded(f(p)) implies integrable(f(p)*w(p)) "
    "and integral(f(p)*w(p), p, 0, 1) == integral(w(p), p, 0, 1)*expect(f(p))",
    "by-parts": "prior_density(w(p)) and continuous(f(p)) and bounded(g(p)) "
    f"and ({_INSIDE_UNIT} differentiable(f(p), p) and diff(f(p), p) <= g(p)*w(p)) "
    "implies f(1) - f(0) <= integral(w(p), p, 0, 1)*expect(g(p))",
    "hardy": "prior_density(w(p)) and bounded(g(p)) "
    "and (forall x in [0, 1]: forall y in [x, 1]: x > 0 and y < 1 implies w(y) <= w(x)) "
    "and (forall x in [0, 1]: integral(g(p), p, 0, x) >= 0) implies expect(g(p)) >= 0",
    # The Lebesgue integral
    "fundamental": f"a <= b and {_SMOOTH} and integrable(g(x), x, a, b) "
    f"and ({_INSIDE} diff(f(x), x) <= g(x)) implies f(b) - f(a) <= integral(g(x), x, a, b)",
    "fundamental-exact": f"a <= b and {_SMOOTH} and integrable(g(x), x, a, b) "
    f"and ({_INSIDE} diff(f(x), x) == g(x) - w(x) and w(x) >= 0) "
    "implies integrable(w(x), x, a, b) and f(b) - f(a) == integral(g(x) - w(x), x, a, b)",
    "bounded-integrable": "a <= b and bounded(f(x), x, a, b) implies integrable(f(x), x, a, b)",
    "integrable-product": "a <= b and integrable(w(x), x, a, b) and bounded(f(x), x, a, b) "
    "implies integrable(f(x)*w(x), x, a, b)",
    "line-vanishing": "(forall x: f(x) == 0) implies integral(f(x), x, -inf, inf) == 0",
    "line-positive": "a <= b and integrable(f(x), x, -inf, inf) and (forall x: f(x) >= 0) "
    "implies integral(f(x), x, a, b) <= integral(f(x), x, -inf, inf)",
    # Regularity
    "monotone-bounded": "nondecreasing(f(x), x, a, b) or nonincreasing(f(x), x, a, b) "
    "implies bounded(f(x), x, a, b)",
    "continuous-bounded": "continuous(f(x), x, a, b) implies bounded(f(x), x, a, b)",
    "bounded-congruence": "bounded(f(x), x, a, b) and (forall x in [a, b]: f(x) == g(x)) "
    "implies bounded(g(x), x, a, b)",
    "continuous-subrange": "continuous(f(x), x, c, d) and c <= a and b <= d "
    "implies continuous(f(x), x, a, b)",
    "continuous-sum": f"{_ENDS} and (forall j in a..b: continuous(f(j, x), x, c, d)) "
    "implies continuous(sum(f(j, x), j, a, b), x, c, d)",
    "differentiable-continuous": "(forall x in [a, b]: differentiable(f(x), x)) "
    "implies continuous(f(x), x, a, b)",
    # Derivatives and concavity
    "intermediate-value": "a <= b and continuous(f(x), x, a, b) and f(a) <= y <= f(b) "
    "implies (exists x in [a, b]: f(x) == y)",
    "derivative-sum": f"{_ENDS} and (forall j in a..b: differentiable(f(j, x), x, c)) "
    "implies differentiable(sum(f(j, x), j, a, b), x, c) "
    "and diff(sum(f(j, x), j, a, b), x, c) == sum(diff(f(j, x), x, c), j, a, b)",
    "derivative-local": f"a < c < b and differentiable(f(x), x, c) and ({_INSIDE} f(x) == g(x)) "
    "implies differentiable(g(x), x, c) and diff(g(x), x, c) == diff(f(x), x, c)",
    "mean-value": f"a < b and {_SMOOTH} "
    "implies (exists x in [a, b]: a < x < b and f(b) - f(a) == diff(f(x), x)*(b - a))",
    "slope-at-minimum": "a < b and differentiable(f(x), x, a) and (forall x in [a, b]: f(x) >= f(a)) "
    "implies diff(f(x), x, a) >= 0",
    "concave-tangent": "concave(f(x), x, a, b) and a <= c <= b and a <= y <= b "
    "and differentiable(f(x), x, c) implies f(y) <= f(c) + diff(f(x), x, c)*(y - c)",
    "concave-from-slope": f"{_SMOOTH} and (forall x in [a, b]: forall y in [x, b]: a < x and y < b "
    "implies diff(f(y), y) <= diff(f(x), x)) implies concave(f(x), x, a, b)",
    "concave-continuous": "concave(f(x), x, a, b) and nondecreasing(f(x), x, a, b) "
    "and differentiable(f(x), x, a) implies continuous(f(x), x, a, b)",
}  # fmt: skip
