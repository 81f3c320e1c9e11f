"""Terms as LaTeX, in the paper's notation. Only a parsed term reaches a formula, never a user's own text."""

import re

from verify.trusted.language.terms import (
    COMPARISONS,
    INF,
    MINUS_INF,
    PRECEDENCE,
    PROPERTIES,
    QUANTIFIERS,
    Term,
    function_parts,
)

# Marks a place, outside all brackets, where a long formula may go on to the next line.
_BREAK = "\n"
_ATOM = 10
_SUM, _PRODUCT = PRECEDENCE["+"], PRECEDENCE["*"]

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega "
    "Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
_LETTERS = {name: f"\\{name}" for name in _GREEK.split()} | {"ell": r"\ell"}
_INFIX = {
    "<": "<", "<=": r"\le", "==": "=", "!=": r"\ne", ">": ">", ">=": r"\ge", "+": "+", "-": "-",
    "and": r"\;\text{and}\;", "or": r"\;\text{or}\;", "implies": r"\Rightarrow",
}  # fmt: skip
# (name, number of arguments): a template. Those with a superscript need brackets under a power.
_CALLS = {
    ("sqrt", 1): r"\sqrt{#0}", ("abs", 1): r"\left|#0\right|", ("floor", 1): r"\left\lfloor #0\right\rfloor",
    ("binomial", 2): r"\binom{#0}{#1}", ("pi", 0): r"\pi", ("integer", 1): r"#0 \in \mathbb{Z}",
    ("atomless", 0): r"\text{the prior has no atoms}",
    ("n", 2): "n_{#1}^{#0}", ("mu", 2): r"\mu_{#1}^{#0}", ("U", 2): "U_{#1}^{#0}",
    ("stilde", 2): r"\tilde{s}_{#1}^{#0}", ("tail", 2): r"n_{\ge #1}^{#0}",
    ("E", 3): r"\mathbb{E}_{#2}^{#1}\left[#0\right]", ("h", 3): r"h_{#2}^{#1}\left[#0\right]",
    ("pool", 2): r"\mathbb{E}^{#1}\left[#0\right]", ("alive", 1): "n^{#0}", ("mean", 1): r"\mu^{#0}",
    ("var", 1): r"\text{Var}^{#0}", ("W", 1): "W^{#0}", ("cutoff", 1): "l^{#0}",
    ("risk", 1): "R^{#0}", ("strict_risk", 1): r"R_{\text{strict}}^{#0}",
    ("normal_risk", 1): r"R_{\text{normal}}^{#0}",
}  # fmt: skip
_HEADS = {"ln": r"\ln", "exp": r"\exp", "normal_cdf": r"\Phi", "tstar": "t^{*}"}
_TALL = re.compile(r"\\(frac|sum|prod|int|binom|begin)")


def latex(term: Term) -> str:
    return _render(term, 0).replace(_BREAK, " ")


def latex_pieces(term: Term) -> list[str]:
    """The formula, cut at each place where a line may break."""
    first, *rest = _render(term, 0).split(_BREAK)
    return [first, *("{}" + piece for piece in rest)]


def _name(name: str) -> str:
    """gamma, x1 and u_next as a Greek letter and as letters with a subscript."""
    stem, subscript = re.fullmatch(r"([A-Za-z]*)_?(.*)", name).groups()  # type: ignore[union-attr]
    if stem not in _LETTERS and len(stem) > 1 and not subscript.isdigit():
        return _word(name)
    return _LETTERS.get(stem, _word(stem)) + (f"_{{{_word(subscript)}}}" if subscript else "")


def _word(word: str) -> str:
    return (
        word
        if len(word) == 1 and word != "_" or word.isdigit()
        else r"\text{" + word.replace("_", r"\_") + "}"
    )


def _brackets(text: str) -> str:
    if _TALL.search(text):
        return rf"\left({text.replace(_BREAK, ' ')}\right)"
    return f"({text.replace(_BREAK, ' ')})"


def _render(term: Term, context: int) -> str:
    text, level = _with_level(term)
    return _brackets(text) if level < context else text


def _with_level(term: Term) -> tuple[str, int]:
    op, args = term.op, term.args
    level = PRECEDENCE.get(op, _ATOM)
    if op == "num":
        return _number(term)
    if op in ("var", "inf"):
        return _name(term.name) if op == "var" else r"\infty", _ATOM
    if op == "call":
        return _call(term)
    if op == "neg":
        return "-" + _inner(args[0], _PRODUCT), _SUM
    if op == "not":
        return r"\text{not}\;" + _render(args[0], _ATOM), level
    if op == "/":
        return rf"\frac{{{latex(args[0])}}}{{{latex(args[1])}}}", PRECEDENCE["neg"]
    if op == "^":
        return f"{{{_inner(args[0], _ATOM)}}}^{{{latex(args[1])}}}", level
    if op == "*":
        left, right = _render(args[0], level), _render(args[1], level)
        # Side by side, 2*3 would read as 23, 2*(1/2) as a mixed number, and G*(1 - p) stays a product.
        dot = re.match(r"\{*(\d|\\frac|\\text)", right) or left.endswith("}") and r"\text" in left.split()[-1]
        return left + (_BREAK + r"\cdot " if dot else r" \," + _BREAK + " ") + right, level
    if op == "and" and _is_chain(term):
        tail = _render(args[1].args[1], _SUM)
        return f"{_render(args[0], level)}{_BREAK}{_INFIX[args[1].op]} {tail}", level
    if op == "or":  # few readers know that `and` binds tighter
        left, right = (_render(arg, level + 2 * (arg.op == "and" and not _is_chain(arg))) for arg in args)
        return f"{left}{_BREAK}{_INFIX[op]} {right}", level
    if op in _INFIX:
        left = _render(args[0], level + (op == "implies" or op in COMPARISONS))
        return f"{left}{_BREAK}{_INFIX[op]} {_render(args[1], level + (op not in ('implies', 'and')))}", level
    return _binder(term)


def _inner(term: Term, context: int) -> str:
    return _render(term, context).replace(_BREAK, " ")


def _is_chain(conjunction: Term) -> bool:
    """As in 0 < x and x <= 1."""
    first, last = conjunction.args
    return last.op in COMPARISONS and _last_side(first) == last.args[0]


def _last_side(formula: Term) -> Term | None:
    """The right-hand side of the comparison that a chain ends with."""
    if formula.op == "and":
        return _last_side(formula.args[1])
    return formula.args[1] if formula.op in COMPARISONS else None


def _number(term: Term) -> tuple[str, int]:
    value = term.value
    sign, level = ("-", _SUM) if value < 0 else ("", _ATOM)
    if value.denominator == 1:
        return str(value), level
    places = next((n for n in range(1, 21) if 10**n % value.denominator == 0), 0)
    if places:  # a parsed number that is not whole was written as a decimal
        whole, rest = divmod(int(abs(value) * 10**places), 10**places)
        return f"{sign}{whole}.{rest:0{places}}", level
    return rf"{sign}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}", min(level, PRECEDENCE["neg"])


def _call(term: Term) -> tuple[str, int]:
    args = [latex(_body(arg)) for arg in term.args]
    if template := _CALLS.get((term.name, len(args))):
        text = re.sub(r"#(\d)", lambda match: args[int(match[1])], template)
        raised = "^" in template and template.endswith("}")
        return text, PRECEDENCE["=="] if term.is_formula else PRECEDENCE["^"] if raised else _ATOM
    if term.name == "if":
        if args[1:] == ["1", "0"]:
            return rf"\mathbb{{I}}\left[{args[0]}\right]", _ATOM
        return _brackets(rf"{args[1]} \;\text{{if}}\; {args[0]} \;\text{{else}}\; {args[2]}"), _ATOM
    if term.name == "u" and len(args) == 2:
        return f"u^{{{args[1]}}}{_brackets(args[0])}", _ATOM
    return _HEADS.get(term.name, _name(term.name)) + (_brackets(", ".join(args)) if args else ""), _ATOM


def _body(argument: Term) -> Term:
    """An integrand in the usual variables is shown without them."""
    names, body = function_parts(argument)
    return body if names in (("p",), ("p1", "p2")) else argument


def _binder(term: Term) -> tuple[str, int]:
    op, name = term.op, _name(term.name)
    body, ends = term.args[0], [latex(arg) for arg in term.args[1:]]
    if op in QUANTIFIERS:
        span = rf" \in \{{{ends[0]}, \ldots, {ends[1]}\}}" if op.endswith("_int") else _interval(term)
        return rf"\{op.removesuffix('_int')} {name}{span}{{:}}\;{_BREAK} {_render(body, 0)}", 0
    if op in PROPERTIES:
        words = op.replace("non", "non-")
        return rf"{latex(body)}{_BREAK}\;\text{{is {words} in}}\; {name}{_interval(term)}", PRECEDENCE["=="]
    match op:
        case "sum" | "prod":
            return rf"\{op}_{{{name}={ends[0]}}}^{{{ends[1]}}} {_render(body, _PRODUCT)}", _SUM
        case "integral":
            return rf"\int_{{{ends[0]}}}^{{{ends[1]}}} {_render(body, _PRODUCT)} \,d {name}", _PRODUCT
        case "expect":
            return rf"\mathbb{{E}}_{{{name} \sim P}}\left[{latex(body)}\right]", _ATOM
        case "diff":
            derivative = rf"\frac{{d}}{{d {name}}}\left[{latex(body)}\right]"
            return derivative + ("" if ends[0] == name else f"_{{{name}={ends[0]}}}"), _PRODUCT
        case "differentiable":
            at = name if ends[0] == name else f"{name}={ends[0]}"
            return rf"{latex(body)}{_BREAK}\;\text{{is differentiable at}}\; {at}", PRECEDENCE["=="]
        case "prior_density":
            return rf"P({name}) \propto {latex(body)}", PRECEDENCE["=="]
    return rf"{name} \mapsto {latex(body)}", 0


def _interval(binder: Term) -> str:
    low, high = binder.args[1:]
    if (low, high) == (MINUS_INF, INF):
        return r" \in \mathbb{R}"
    return rf" \in {'(' if low == MINUS_INF else '['}{latex(low)}, {latex(high)}{')' if high == INF else ']'}"
