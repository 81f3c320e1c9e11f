"""Consequences of the axioms about ln and exp. Each is proved once, from the instances listed with it."""

from functools import cache, partial

from verify.prover.core.context import Context, Level, Session
from verify.prover.core.derived import cite, conjuncts, detach, discharged, exactly, keyed
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function
from verify.trusted.kernel.formulas import TRUE, members, negation
from verify.trusted.kernel.normal import Poly
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse

_LN = {"f": "ln(z)"}  # a function is written in z
_AT_THE_RATIO = [
    ("ln-product", {"x": "x/y"}),
    ("congruence", {**_LN, "x": "x/y*y", "y": "x"}),
    ("ln-tangent", {"x": "x/y"}),
]
LEMMAS: dict[str, tuple[str, list[tuple[str, dict[str, str]]]]] = {
    "ln-inverse": (
        "x > 0 implies ln(1/x) == -ln(x)",
        [("ln-product", {"y": "1/x"}), ("congruence", {**_LN, "x": "x*(1/x)", "y": "1"})],
    ),
    "ln-under-tangent": (
        "x > 0 and y > 0 implies ln(x) <= ln(y) + x/y - 1",
        _AT_THE_RATIO,
    ),
    "ln-strictly-under-tangent": (
        "x > 0 and y > 0 and x != y implies ln(x) < ln(y) + x/y - 1",
        _AT_THE_RATIO,
    ),
    "ln-monotone": ("0 < x <= y implies ln(x) <= ln(y)", [("ln-under-tangent", {})]),
    "ln-increasing": ("0 < x < y implies ln(x) < ln(y)", [("ln-under-tangent", {})]),
    "ln-power": (
        "x > 0 implies ln(x^a) == a*ln(x)",
        [
            ("power-as-exp", {}),
            ("congruence", {**_LN, "x": "x^a", "y": "exp(a*ln(x))"}),
            ("ln-of-exp", {"x": "a*ln(x)"}),
        ],
    ),
    "exp-over-tangent": (
        "exp(x) >= exp(y)*(1 + x - y)",
        [("exp-sum", {"x": "x - y"}), ("exp-tangent", {"x": "x - y"}), ("exp-positive", {"x": "y"})],
    ),
    "exp-over-cubic": ("exp(x) >= 1 + x + x^2/2 + x^3/6", []),
    "exp-under-cubic": (
        "exp(x)*(1 - x + x^2/2 - x^3/6) <= 1",
        [("exp-over-cubic", {"x": "-x"}), ("exp-sum", {"y": "-x"})],
    ),
    "exp-monotone": (
        "x <= y implies exp(x) <= exp(y)",
        [("exp-over-tangent", {"x": "y", "y": "x"}), ("exp-positive", {})],
    ),
    "exp-increasing": (
        "x < y implies exp(x) < exp(y)",
        [("exp-over-tangent", {"x": "y", "y": "x"}), ("exp-positive", {})],
    ),
}

_PROVED: dict[str, Theorem] = {}


def instance(context: Context, name: str, **values: Poly | Function) -> Theorem:
    """An instance of an axiom, or of one of the lemmas."""
    if name not in LEMMAS:
        return cite(name, **values)
    if name not in _PROVED:
        # In a session of its own, so that the proof does not depend on what asked for it first.
        session = Session(context.session.tactic, context.session.sharpen, 10**6, elementary=False)
        _PROVED[name] = _derive(Context(session), name)
    return rules.instantiate(_PROVED[name], keyed(values))


def concluded(context: Context, clause: Theorem, level: Level | None = None) -> Theorem | None:
    """The last case of a disjunction, if the others are false: as side conditions, or else at `level`."""
    if clause.formula == TRUE or not (cases := members("or", clause.formula)):
        return None
    return detach(clause, cases[-1], context.side if level is None else partial(context.prove, level=level))


def applied(context: Context, name: str, **values: Poly | Function) -> Theorem | None:
    return concluded(context, instance(context, name, **values))


@cache
def _image(name: str, text: str) -> Poly | Function:
    return (("z",), translate(parse(text))) if name == "f" else translate(parse(text))  # type: ignore[no-any-return]


def _derive(context: Context, name: str) -> Theorem:
    text, citations = LEMMAS[name]
    whole = translate(parse(text))
    *cases, goal = members("or", whole)
    premises = list(map(negation, cases))
    context = context.assume(*premises)
    found = [
        applied(context, rule, **{n: _image(n, v) for n, v in values.items()}) for rule, values in citations
    ]
    facts = [concluded(context, part) for theorem in found if theorem for part in conjuncts(theorem)]
    theorem = context.focus(list(filter(None, facts))).prove(goal, Level.DEEP)
    assert theorem is not None, name
    return exactly(discharged(premises, theorem), whole)
