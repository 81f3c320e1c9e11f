"""Terms as LaTeX, in the paper's notation. Only a parsed term reaches a formula, never a user's own text."""

import re

from verify.trusted.errors import InputError
from verify.trusted.language.builtins import BINDERS, CALLS, OPERATORS
from verify.trusted.language.terms import (
    COMPARISONS,
    INF,
    MINUS_INF,
    PRECEDENCE,
    QUANTIFIERS,
    Term,
    apply,
    conjunction,
    conjuncts,
    function_parts,
    rewrite,
    var,
)

# Marks a place where a long formula may go on to the next line.
_BREAK = "\n"
_ATOM = 10
_SUM, _PRODUCT = PRECEDENCE["+"], PRECEDENCE["*"]

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega "
    "Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
_LETTERS = {name: f"\\{name}" for name in _GREEK.split()} | {"ell": r"\ell"}
_INFIX = {
    op: OPERATORS[op].latex.removeprefix("#0 ").removesuffix(" #1")
    for op in (*COMPARISONS, "+", "-", "and", "or", "implies")
}
# (name, number of arguments): a template. Those with a superscript need brackets under a power.
_QUANTITIES = {
    ("n", 2): "n_{#1}^{#0}", ("mu", 2): r"\mu_{#1}^{#0}", ("U", 2): "U_{#1}^{#0}",
    ("stilde", 2): r"\tilde{s}_{#1}^{#0}", ("tail", 2): r"n_{\ge #1}^{#0}",
    ("E", 3): r"\mathbb{E}_{#2}^{#1}\left[#0\right]", ("h", 3): r"h_{#2}^{#1}\left[#0\right]",
    ("pool", 2): r"\mathbb{E}^{#1}\left[#0\right]", ("alive", 1): "n^{#0}", ("mean", 1): r"\mu^{#0}",
    ("var", 1): r"\text{Var}^{#0}[p]", ("W", 1): "W^{#0}", ("cutoff", 1): "l^{#0}",
    ("risk", 1): "R^{#0}", ("strict_risk", 1): r"R_{\text{strict}}^{#0}",
    ("normal_risk", 1): r"R_{\text{normal}}^{#0}", ("treated", 2): r"\Delta_{#1}^{#0}",
    ("slope", 1): "(u^{#0})'(0)", ("s", 1): r"\tilde{p}(#0)", ("weight", 3): "w_{#1}^{#0}(#2)",
    ("misrank", 3): r"\text{Pr}_{>}^{#0}(#1, #2)", ("tie", 3): r"\text{Pr}_{=}^{#0}(#1, #2)",
    ("chance", 3): r"\text{Pr}(y^{#0} = #1 \mid #2)", ("ordered", 1): r"\mathbb{E}_{\le}\left[#0\right]",
    ("pair", 2): r"\mathbb{E}_{\le}^{#1}\left[#0\right]",
    ("prior beta", 2): r"\mathrm{Beta}(#0, #1)", ("prior atom", 1): r"\delta(#0)",
    ("prior density", 1): r"\text{a density}\propto #0",
}  # fmt: skip
_SYMBOLS = {"l1": r"\lambda_{1}", "l2": r"\lambda_{2}"}
_ACCENTS = {"star": "#^{*}", "prime": "#'", "hat": r"\hat{#}", "bar": r"\bar{#}", "tilde": r"\tilde{#}"}
_HEADS = {"tstar": "t^{*}", "P": r"\mathcal{P}", "shape": r"\mathcal{P}_{0}"}
_FIXED = {r"\left": r"\bigl", r"\right": r"\bigr"}
_WIDEST_FRACTION = 34
_SHORT_BRACKET = 32  # characters of LaTeX that stay on one line
_TALL = re.compile(r"\\(frac|sum|prod|int|binom|begin)")


def latex(term: Term) -> str:
    return _render(term, 0).replace(_BREAK, " ")


def latex_pieces(term: Term) -> list[str]:
    """The formula, cut at each place where a line may break."""
    pieces, depth = [""], 0
    for token in re.findall(r"\\left|\\right(?![a-z])|\\.|.", _render(rewrite(term, _slashed), 0), re.DOTALL):
        depth += (token == "{") - (token == "}")
        if token == _BREAK and not depth:
            pieces.append("{}")
        else:  # brackets of a fixed size need not pair up within a piece
            pieces[-1] += " " if token == _BREAK else token if depth else _FIXED.get(token, token)
    return pieces


def _slashed(term: Term) -> Term:
    """A fraction too wide for a narrow page is written with a slash, so that it can break."""
    is_wide = term.op == "/" and max(arg.size for arg in term.args) > _WIDEST_FRACTION
    return apply("slash", *term.args) if is_wide else term


def chained_text(term: Term) -> str:
    """The term in the statement language, with 0 <= p <= 1 as one chain."""

    def chained(part: Term) -> Term:
        if part.op != "and":
            return part
        *earlier, first, second = conjuncts(part)
        if {first.op, second.op} <= COMPARISONS and first.args[1] == second.args[0]:
            return conjunction([*earlier, apply(second.op, var(str(first)), second.args[1])])
        return part

    return str(rewrite(term, chained))


def _name(name: str) -> str:
    """gamma, x1, u_next and t_star as a Greek letter, as letters with a subscript, and as a starred one."""
    if name in _SYMBOLS or re.fullmatch(r"\[\d+\]", name):
        return _SYMBOLS.get(name, name)
    stem, _, accent = name.rpartition("_")
    if accent in _ACCENTS and (len(stem) == 1 or stem in _LETTERS):
        return _ACCENTS[accent].replace("#", _name(stem))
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
    text = text.replace(_BREAK, " ") if len(text) <= _SHORT_BRACKET else text
    return rf"\left({text}\right)" if _TALL.search(text) else f"({text})"


def _render(term: Term, context: int) -> str:
    text, level = _with_level(term)
    return _brackets(text) if level < context else text


def _with_level(term: Term) -> tuple[str, int]:
    op, args = term.op, term.args
    level = PRECEDENCE.get(op, _ATOM)
    if op == "num":
        return _number(term)
    if op in ("var", "inf"):
        text = _name(term.name) if op == "var" else r"\infty"
        return text, PRECEDENCE["^"] if text.endswith(("^{*}", "'")) else _ATOM
    if op == "call":
        return _call(term)
    if op == "neg":
        return "-" + _render(args[0], _PRODUCT), _SUM
    if op == "not":
        return r"\text{not}\;" + _render(args[0], _ATOM), level
    if op == "slash":
        return f"{_render(args[0], _PRODUCT)}{_BREAK}/ {_render(args[1], _ATOM)}", _SUM
    if op == "/" and args[0].op == "/":
        return _with_level(apply("/", args[0].args[0], apply("*", args[0].args[1], args[1])))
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


def _filled(template: str, parts: dict[str, str]) -> str:
    """A template's last round brackets grow to fit what is in them."""
    if match := re.fullmatch(r"(.*)\((#\d[^()]*)\)", template):
        return _filled(match[1], parts) + _brackets(_filled(match[2], parts))
    return re.sub(r"#(\w)", lambda match: parts[match[1]], template)


def _call(term: Term) -> tuple[str, int]:
    args = [_render(_body(arg), 0) for arg in term.args]
    if (term.name, args) == ("s", ["p"]):
        return r"\tilde{p}", _ATOM
    if term.name == "if" and args[1:] == ["1", "0"]:
        return rf"\mathbb{{I}}\left[{args[0]}\right]", _ATOM
    if template := CALLS[term.name].latex if term.name in CALLS else _QUANTITIES.get((term.name, len(args))):
        parts = {str(index): text for index, text in enumerate(args)}
        if "#a" in template:
            parts["a"] = _inner(term.args[0], _ATOM)
        raised = "^" in template and template.endswith("}") or template.endswith("!")
        level = PRECEDENCE["=="] if term.is_formula else PRECEDENCE["^"] if raised else _ATOM
        return _filled(template, parts), level
    if term.name == "u" and len(args) == 2:
        return f"u^{{{args[1]}}}{_brackets(args[0])}", _ATOM
    return _HEADS.get(term.name, _name(term.name)) + (
        _brackets(f",{_BREAK} ".join(args)) if args else ""
    ), _ATOM


def _body(argument: Term) -> Term:
    """An integrand in the usual variables is shown without them."""
    names, body = function_parts(argument)
    return body if names in (("p",), ("p1", "p2")) else argument


def _binder(term: Term) -> tuple[str, int]:
    if (entry := BINDERS.get(term.op)) is None:
        raise InputError(f"'{term.op}' has no LaTeX form")
    op, template, body = term.op, entry.latex.replace(r"\sim P", r"\sim \mathcal{P}"), term.args[0]
    is_utility = (body.op, body.name, body.args[:1], len(body.args)) == ("call", "u", (var(term.name),), 2)
    if op == "diff" and is_utility and term.name not in body.args[1].free:
        return f"(u^{{{latex(body.args[1])}}})'{_brackets(latex(term.args[1]))}", _ATOM
    if op == "expect" and term.name == "p":
        template = r"\mathbb{E}\left[#0\right]"
    parts = {"v": _name(term.name), **{str(index): _render(arg, 0) for index, arg in enumerate(term.args)}}
    if entry.kind == "reals":
        parts["r"] = _interval(term)
    if entry.kind == "point" and parts["1"] == parts["v"]:
        template = template.removesuffix("_{#v=#1}").removesuffix("=#1")
    if op in QUANTIFIERS:
        return _filled(template.replace(" #0", _BREAK + " #0"), parts | {"0": _render(body, 0)}), 0
    if entry.formula:
        return _filled(template.replace("#0 ", "#0" + _BREAK), parts), PRECEDENCE["=="]
    if op in ("sum", "prod", "integral"):
        parts["0"] = _render(body, _PRODUCT)
    return _filled(template, parts), {"sum": _SUM, "prod": _SUM, "expect": _ATOM, "of": 0}.get(op, _PRODUCT)


def _interval(binder: Term) -> str:
    low, high = binder.args[1:]
    if (low, high) == (MINUS_INF, INF):
        return r"\mathbb{R}"
    return rf"{'(' if low == MINUS_INF else '['}{latex(low)}, {latex(high)}{')' if high == INF else ']'}"
