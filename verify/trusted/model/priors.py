"""Priors over the failure probability p at t = 1."""

from dataclasses import dataclass
from functools import reduce

from verify.trusted.errors import InputError
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import ONE, ZERO, Term, apply, bind, called, substitute, var
from verify.trusted.model.options import conditions, formulas, parse_option, require_elementary

# shape(p) is proportional to the density. A G-decaying one is extended to the ends by its limits.
CLASSES = {
    "any": (),
    "atomless": ("atomless()",),
    "any-density": ("prior_density(shape(p))",),
    "non-increasing": (
        "prior_density(shape(p))",
        "forall x in [0, 1]: forall y in [x, 1]: x > 0 and y < 1 implies shape(y) <= shape(x)",
    ),
    "g-decaying": (
        "G >= 0",
        "prior_density(shape(p))",
        "continuous(shape(p))",
        "forall p in [0, 1]: 0 < p < 1 implies -G*shape(p) <= (1 - p)*diff(shape(p), p) <= 0",
    ),
}
_PROPER = formulas("forall p in [0, 1]: 0 < p < 1 implies w(p) >= 0", "integral(w(p), p, 0, 1) > 0")
_ARITIES = {"beta": 2, "atom": 1, "density": 1}
_FAMILIES = (*_ARITIES, "uniform", *CLASSES)


@dataclass(frozen=True)
class Component:
    """`weight` times beta(a, b), atom(x), or density(expression in p), which is normalised."""

    weight: Term
    family: str
    parameters: tuple[Term, ...]

    @property
    def shape(self) -> Term:
        """An expression in p that is proportional to the density. Atoms have none."""
        if self.family == "density":
            return self.parameters[0]
        a, b = self.parameters
        return substitute(parse("p^(a - 1)*(1 - p)^(b - 1)"), {"a": a, "b": b})


@dataclass(frozen=True)
class Prior:
    """A mixture of `components`, or, if there are none, every member of the class `family`."""

    family: str
    components: tuple[Component, ...]
    hypotheses: tuple[Term, ...]

    @property
    def has_density(self) -> bool:
        return self.family not in ("any", "atomless") and all(c.family != "atom" for c in self.components)

    @property
    def shape(self) -> Term | None:
        """An expression in p that is proportional to the density of a concrete prior that has one."""
        if not self.components or not self.has_density:
            return None
        if len(self.components) == 1:
            return self.components[0].shape
        parts = [
            apply("/", apply("*", c.weight, c.shape), bind("integral", "p", c.shape, ZERO, ONE))
            for c in self.components
        ]
        return reduce(lambda a, b: apply("+", a, b), parts)

    @property
    def validity(self) -> tuple[Term, ...]:
        """What makes a concrete prior a distribution, with no mention of the prior itself."""
        densities = [c.shape for c in self.components if c.family == "density"]
        proper = [expand(term, {"w": Macro(("p",), shape)}, False) for shape in densities for term in _PROPER]
        return (*(term for term in self.hypotheses if term.op != "prior_density"), *proper)

    def expectation(self, name: str, body: Term) -> Term:
        """The mean of the body under a concrete prior, with the prior's parameters in plain sight.

        The body's variable, `name`, must not be one of them.
        """
        parts = []
        for component in self.components:
            if component.family == "atom":
                mean = bind("subs", name, body, *component.parameters)
            else:
                shape = substitute(component.shape, {"p": var(name)})
                both = (bind("integral", name, f, ZERO, ONE) for f in (apply("*", body, shape), shape))
                mean = apply("/", *both)
            parts.append(apply("*", component.weight, mean))
        return reduce(lambda a, b: apply("+", a, b), parts)

    @property
    def parameters(self) -> frozenset[str]:
        parts = [term for c in self.components for term in (c.weight, *c.parameters)]
        return frozenset().union(*(term.free for term in (*parts, *self.hypotheses))) - {"p"}


def parse_prior(text: str) -> Prior:
    term = parse_option(text, _FAMILIES, "prior")
    if term.op == "var" and (name := term.name.replace("_", "-")) in CLASSES:
        return Prior(name, (), formulas(*CLASSES[name]))
    components = tuple(_components(term, ONE))
    hypotheses = [condition for component in components for condition in _conditions(component)]
    total = reduce(lambda a, b: apply("+", a, b), (c.weight for c in components))
    hypotheses += conditions("total == 1", "the weights of a mixture must add up to 1", total=total)
    if len(components) > 1:
        return Prior("mixture", components, tuple(hypotheses))
    if components[0].family != "atom":
        hypotheses.append(bind("prior_density", "p", components[0].shape))
    return Prior(components[0].family, components, tuple(hypotheses))


def _components(term: Term, weight: Term) -> list[Component]:
    if term == var("uniform"):
        return [Component(weight, "beta", (ONE, ONE))]
    if term.op == "call" and term.name == "uniform":
        return [Component(weight, *_uniform(term.args))]
    if term.op == "call" and term.name in _ARITIES:
        if len(term.args) != _ARITIES[term.name]:
            raise InputError(f"the prior {term.name} takes {_ARITIES[term.name]} argument(s)")
        return [Component(weight, term.name, term.args)]
    if term.op == "+":
        return _components(term.args[0], weight) + _components(term.args[1], weight)
    if term.op in ("*", "/"):
        priors = [bool(called(arg) & {*_ARITIES, "uniform"}) or "uniform" in arg.free for arg in term.args]
        if priors == [True, False]:
            return _components(term.args[0], _scaled(weight, term.op, term.args[1]))
        if priors == [False, True] and term.op == "*":
            return _components(term.args[1], _scaled(weight, "*", term.args[0]))
    raise InputError(
        f"'{term}' is not a prior: write beta(a,b), atom(x), density(EXPR), a sum of these with "
        f"non-negative weights, or one of the classes {', '.join(CLASSES)}"
    )


def _uniform(ends: tuple[Term, ...]) -> tuple[str, tuple[Term, ...]]:
    if ends in ((), (ZERO, ONE)):
        return "beta", (ONE, ONE)
    values = dict(zip("ab", ends, strict=False))
    if len(ends) != 2 or conditions("0 <= a < b <= 1", "a uniform prior must lie in [0, 1]", **values):
        raise InputError("write uniform, or uniform(LOW, HIGH) with two numbers")
    return "density", (substitute(parse("if(a <= p <= b, 1, 0)"), values),)


def _scaled(weight: Term, op: str, factor: Term) -> Term:
    return factor if (weight, op) == (ONE, "*") else apply(op, weight, factor)


def _conditions(component: Component) -> tuple[Term, ...]:
    # The prior is fixed before time starts, so t and k in it would be a slip.
    barred = ("t", "k") if component.family == "density" else ("p", "t", "k")
    values = [require_elementary(term, "a parameter of the prior", barred) for term in component.parameters]
    weight = require_elementary(component.weight, "a mixture weight", ("p", "t", "k"))
    found = conditions("w >= 0", "a mixture weight cannot be negative", w=weight)
    if component.family == "beta":
        found += conditions("a > 0 and b > 0", "Beta parameters must be positive", a=values[0], b=values[1])
    if component.family == "atom":
        found += conditions("0 <= x <= 1", "an atom must lie in [0, 1]", x=values[0])
    return found
