"""A prior from sympy.stats, from scipy.stats, or from a density."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from verify.trusted.errors import InputError

Described = tuple[str, list[Any]]  # the prior's text with {} for each part, and those parts

_ADVICE = "give text such as 'beta(a, b)', a variable of sympy.stats or scipy.stats, or a density in p"
_MOST_ATOMS = 100
# scipy's families that are Beta distributions, and densities of others up to a constant.
_BETAS: dict[str, Callable[..., tuple[Any, Any]]] = {
    "beta": lambda a, b: (a, b), "uniform": lambda: (1, 1), "powerlaw": lambda a: (a, 1),
    "arcsine": lambda: (0.5, 0.5),
}  # fmt: skip
_SHAPES = {
    "truncnorm": "exp(-{x}^2/2)", "truncexpon": "exp(-{x})",
    "triang": "if({x} < {0}, {x}/{0}, if({0} < 1, (1 - {x})/(1 - {0}), 1))",
}  # fmt: skip


def as_prior(value: Any) -> Described:
    if type(value).__module__.startswith("scipy.stats"):
        return _from_scipy(value)
    if not hasattr(value, "free_symbols"):
        raise InputError(f"a prior cannot be {type(value).__name__}: {_ADVICE}")
    import sympy
    from sympy.stats.rv import RandomSymbol

    if isinstance(value, RandomSymbol):
        return _from_sympy(value)
    if isinstance(value, sympy.Lambda) and len(value.variables) == 1:
        value = value(sympy.Symbol("p"))
    if not isinstance(value, sympy.Expr) or value.has(RandomSymbol, sympy.DiracDelta):
        raise InputError(
            f"{value} is not one random variable or a density: write a mixture as text, "
            "such as '0.9*beta(1, 40) + 0.1*atom(0.5)'"
        )
    if not value.is_number and "p" not in {str(symbol) for symbol in value.free_symbols}:
        raise InputError(f"the density {value} must be an expression in p")
    return "density({})", [value]


def _from_sympy(variable: Any) -> Described:
    import sympy
    from sympy.stats.crv import SingleContinuousPSpace
    from sympy.stats.frv import SingleFinitePSpace

    space, p = variable.pspace, sympy.Symbol("p")
    if not isinstance(space, SingleContinuousPSpace | SingleFinitePSpace):
        raise InputError(f"{variable} must be one continuous or finite random variable on [0, 1]")
    distribution = space.distribution
    kind = type(distribution).__name__
    if isinstance(space, SingleFinitePSpace):
        if distribution.is_symbolic:
            raise InputError(f"{variable} must take a fixed number of values")
        return _atoms(sorted(distribution.dict.items(), key=lambda pair: sympy.default_sort_key(pair[0])))
    if kind == "BetaDistribution":
        return "beta({}, {})", list(distribution.args)
    # sympy gives this family the support [0, oo), though its density is that on [0, 1].
    support = sympy.Interval(0, 1) if kind == "KumaraswamyDistribution" else distribution.set
    if not (isinstance(support, sympy.Interval) and support.is_subset(sympy.Interval(0, 1))):
        raise InputError(f"a prior must plainly lie in [0, 1], but {variable} takes its values in {support}")
    density = sympy.S.One if kind == "UniformDistribution" else distribution.pdf(p)
    if support.measure == 1:
        return ("uniform", []) if density == 1 else ("density({})", [density])
    return "density(if({} < p < {}, {}, 0))", [support.start, support.end, density]


def _atoms(masses: list[tuple[Any, Any]]) -> Described:
    masses = [(place, mass) for place, mass in masses if mass != 0]
    if len(masses) > _MOST_ATOMS:
        raise InputError(f"a prior may have {_MOST_ATOMS} atoms at most")
    return " + ".join(["({})*atom({})"] * len(masses)), [part for pair in masses for part in pair[::-1]]


def _from_scipy(frozen: Any) -> Described:
    if hasattr(frozen, "xk"):
        return _atoms(list(zip(frozen.xk.tolist(), frozen.pk.tolist(), strict=True)))
    if not hasattr(frozen, "dist"):
        raise InputError("a scipy.stats prior must be a frozen distribution, as scipy.stats.beta(2, 3) is")
    name = frozen.dist.name
    names = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(names, frozen.args, strict=False)), **frozen.kwds}
    try:
        *shapes, loc, scale = (Fraction(str(given[each])) for each in names)
    except ValueError:
        raise InputError(f"each parameter of scipy.stats.{name} must be one finite number") from None
    if name == "bernoulli":
        return _atoms([(loc, 1 - shapes[0]), (loc + 1, shapes[0])])
    if name not in (*_BETAS, *_SHAPES):
        known = ", ".join((*_BETAS, *_SHAPES, "bernoulli"))
        raise InputError(f"scipy.stats.{name} is not read: choose from {known}, or write 'density(EXPR)'")
    supports: dict[str, list[Any]] = {"truncnorm": shapes, "truncexpon": [0, *shapes]}
    low, high = (loc + scale * end for end in supports.get(name, [0, 1]))
    if not 0 <= low < high <= 1:
        raise InputError(
            f"a prior must lie in [0, 1], but this {name} goes from {float(low)} to {float(high)}"
        )
    x = "p" if (loc, scale) == (0, 1) else f"((p - {loc})/({scale}))"
    if name in _BETAS:
        a, b = (Fraction(each) for each in _BETAS[name](*shapes))
        if x == "p":
            return "beta({}, {})", [a, b]
        shape = "1" if a == b == 1 else f"{x}^({a - 1})*(1 - {x})^({b - 1})"
    else:
        shape = _SHAPES[name].format(*(f"({each})" for each in shapes), x=x)
    return f"density({shape})" if high - low == 1 else f"density(if({low} < p < {high}, {shape}, 0))", []
