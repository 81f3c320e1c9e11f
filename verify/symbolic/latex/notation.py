"""What the paper's letters stand for. A doubtful reading is the usual one, and leaves a note."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import NoReturn

from verify.symbolic.latex.cursor import Scripts, Tokens, is_digit, spelling, split
from verify.symbolic.latex.grammar import Grammar, derivative, filled
from verify.symbolic.latex.tokens import GREEK, Token
from verify.trusted.errors import InputError
from verify.trusted.language.builtins import BINDERS, CALLS
from verify.trusted.language.terms import (
    ONE,
    Term,
    apply,
    bind,
    call,
    called,
    num,
    rewrite,
    substitute,
    subterms,
    var,
)
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting

_P = var("p")
_OF_A_CELL = {"mu": "mu", "U": "U", "N": "n", "n": "n", r"\tils": "stilde", "Delta": "treated"}  # X_k^t
_OF_A_TIME = {
    "mu": "mean(t)", "W": "W(t)", "R": "risk(t)", "N": "alive(t)", "n": "alive(t)", "l": "cutoff(t)",
    "ell": "cutoff(t)", "Delta": "treated(t, cutoff(t))",
}  # fmt: skip
_SELDOM_POWERS = ("mu", "W", "R", "u")
_RISKS = {"strict": "strict_risk", "normal": "normal_risk"}
_RENAMED = {"Phi": "normal_cdf", "L_u": "slope", "sgn": "sign", r"\Beta": "Beta"}
_OF_TWO = {"B": "Beta", "t_star": "tstar"}
_DENSITIES = {
    (False, False): "P(x)",
    (True, False): "P(x)*survival(x)^(t - 1)/alive(t)",
    (True, True): "P(x)*survival(x)^(t - 1)*s(x)^k*(1 - s(x))^(observations(t) - k)/h(1, t, k)",
}
_CONSTANTS = {
    "pi": "pi()", "e": "exp(1)", "t_star": "tstar(G, gamma)", "t_wu": "tstar_general(gamma)",
    "mu_under": "1/(2 + G)",
}  # fmt: skip
_OF_THE_MODEL = re.compile(
    r" (?:\\(?:E|Var|tilp|tils|gP|mu)|B|[NnU] _ (?:\w|\{[^}]*\}) \^|[NnWl] \^ (?:\{ )?[t1]) "
)
_COUNTS = frozenset({"W", "n", "alive", "tail", "treated", "optimum"})
_SHARES = "counts are read as shares of the initial pool: N is 1, N_k^t is n(t, k), and B/N is B"
_NOTES = {
    "R": r"R^t is risk(t), where a tie counts half; R_{\text{strict}}^t counts it as correct, as printed",
    "Delta": r"\Delta^t is treated(t, cutoff(t)), the mass treated in the lowest cell that is reached",
    "e": "e is Euler's number",
    "mu": r"\mu alone is a free variable: the prior's mean is \mu^1",
    "t_star": r"t^* is tstar(G, gamma) for the fully effective utility, and else tstar_general(gamma), "
    r"which t_\wu is always",
}
_ADVICE = {
    macro: advice
    for macros, advice in {
        r"\approx \sim \simeq \ll \gg \lesssim": r"only exact relations are checked: state a bound with \le",
        r"\propto": "write an equation with its constant",
        r"\Pr": r"write a probability as the mean of an indicator, as in \E^t[\One\{p \le 1/2\}]",
        r"\mid": r"write a conditional mean as a ratio of means, or as \E_k^t[...]",
        r"\barn \barN \gI \bargA": "it depends on a policy: declare a function in its place",
        r"\gA": "a set of individuals is known by its size, N_k^t or N^t",
        r"\%": "a percentage follows a number, and a comment ends with its line",
        r"\dots": r"write the terms with \sum or \prod",
        r"\pm \mp": "write the two cases as two statements",
        r"\argmin \argmax \arg \sup \inf": r"write \forall or \exists, or best_time()",
        r"\lim \to \rightarrow": r"there are no limits; an implication is \implies",
        r"\sin \cos \tan \arcsin \arccos \arctan": "the statement language has no trigonometry",
    }.items()
    for macro in macros.split()
}
_MACROS = (
    r"\frac \sqrt \sum \prod \int \binom \cdot \le \ge \ne \ln \log \exp \min \max \left \right \E \Var "
    r"\One \tilp \tils \gP \od \forall \exists \in \implies \infty"
)


class Notation(Grammar):
    """`declared` gives the statement's own names, with their numbers of arguments."""

    def __init__(self, text: str, declared: Mapping[str, int], setting: Setting | None = None) -> None:
        super().__init__(text)
        self.declared = declared
        self._fully_effective = setting is None or setting.utility.family == "fully-effective"
        self._parameters = setting.variables if setting else frozenset()
        # A letter that stands bare somewhere is a variable everywhere, so that n^2 <= n is about powers.
        texts = ["", *(token.text for token in self.tokens), ""]
        self._bare = {
            text.removeprefix("\\")
            for before, text, after in zip(texts, texts[1:], texts[2:], strict=False)
            if before == "^" or after not in ("^", "_", "(", "'")
        } - {"N", "Delta"}
        # Beside the model's own symbols, n^2 is the mass at time 2.
        self._in_the_model = bool(_OF_THE_MODEL.search(" ".join(texts)))

    def term(self) -> Term:
        return self._in_shares(self.whole())

    def head(self) -> Term:
        """What a definition defines: a name, f(x, y), or v_k^t for v(t, k)."""
        with self.inside(self.tokens):
            stem, scripts = self._stem(), self.scripts()
            if scripts.above is not None and spelling(scripts.above) != "*":
                return call(stem, *(self.read(part) for part in (scripts.above, scripts.below) if part))
            name = self._name(stem, scripts)
            return call(name, *self.listed(self.bracketed())) if self.next == "(" else var(name)

    def variable(self) -> str:
        stem, primes, below = self._stem(), 0, None
        if stem.startswith("\\"):
            self.refuse(f"{stem} is not a variable: use p, or another letter", self.peek(-1))
        if self.accept("_"):
            below = self.script()
        while self.accept("'"):
            primes += 1
        return self._name(stem, Scripts(below, None, primes))

    def _stem(self) -> str:
        """A letter or a name. The paper's own macros keep their backslash."""
        token = self.peek()
        if token.text in (r"\E", r"\Var", r"\One", r"\tilp", r"\tils", r"\tilsigma", r"\gP", r"\Beta"):
            return self.take().text
        if token.text.startswith("\\") and token.text[1:] in GREEK:
            return self.take().text[1:]
        if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", token.text):
            self._unknown(token)
        # Letters side by side are factors, unless they spell a name that is known.
        written = re.compile("[A-Za-z][A-Za-z0-9]*").match(self.text, token.position - 1)
        longest = re.compile(r"[A-Za-z][A-Za-z0-9_]*").match(self.text, token.position - 1)
        for word in () if token.is_word or not (written and longest) else (longest[0], written[0]):
            ahead = self.tokens[self.index : self.index + len(word)]
            function = self.peek(len(word)).text == "(" and self._is_known(word)
            named = word in GREEK or word in self.declared or re.fullmatch("[A-Za-z][0-9]+", word)
            if spelling(ahead) == word and (function or named):
                self.index += len(word)
                return word
        if written and len(written[0]) > 2 and not (token.is_word or self.touches):
            self.notes.append(rf"{written[0]} is a product of letters: write a name as \text{{{written[0]}}}")
        return self.take().text

    def _unknown(self, token: Token) -> NoReturn:
        if token.text in _ADVICE:
            self.refuse(f"{token.text} is not read: {_ADVICE[token.text]}")
        if token.text.startswith("\\"):
            close = get_close_matches(
                token.text, [*_MACROS.split(), *(f"\\{x}" for x in sorted(GREEK))], 1, 0.7
            )
            hint = f"did you mean {close[0]}? Otherwise " if close else ""
            self.refuse(rf"unknown macro {token.text}: {hint}write out what it stands for, or \text{{NAME}}")
        self.expected("a number, a symbol or a bracket")

    def _is_known(self, name: str) -> bool:
        return any(name in table for table in (self.declared, CALLS, BINDERS, QUANTITIES, _RENAMED))

    def symbol(self) -> Term:
        start, stem = self.peek(), self._stem()
        if (
            stem == "Delta"
            and self.next in ("W", "R", "U", "N", "n", r"\mu")
            and self.peek(1).text in ("^", "_")
        ):
            return self._step(self.symbol(), start)
        scripts = self.scripts()
        is_function = stem in ("Phi", r"\tilp") or self.declared.get(stem) == 1
        if is_function and self.next == "(" and re.fullmatch(r"-1|\(\w+\)", spelling(scripts.above)):
            self.refuse(
                rf"an inverse or a higher derivative of {stem} is not read: write primes, or 1/{stem}(x)",
                start,
            )
        if stem in (r"\E", r"\Var") or (stem == "h" and None not in scripts and self.next == "["):
            return self._mean(stem, scripts, start)
        numbered = is_digit(spelling(scripts.below)) and self._name(stem, scripts) in self.declared
        if self.declared.get(stem) and not numbered:
            return self._own_function(stem, scripts, start)
        if (
            stem not in (*self.declared, *self.indices)
            and (found := self._of_the_paper(stem, scripts)) is not None
        ):
            return found
        if stem.startswith("\\") and stem not in _RENAMED:
            self.refuse(rf"{stem} lacks a script, or has one too many: compare \tils_k^t and \gP^t(p)", start)
        starred = spelling(scripts.above) == "*"
        name, above = self._name(stem, scripts), None if starred else scripts.above
        if self.declared.get(name):
            return self._own_function(name, Scripts(None, above, 0), start)
        if self.next == "(" and (applied := self._call(name, stem, start)) is not None:
            return self.raised(applied, above)
        return self.raised(self._constant(name), above)

    def _step(self, quantity: Term, start: Token) -> Term:
        r"""\Delta W^t is W^{t+1} - W^t."""
        if quantity.op != "call" or not quantity.args:
            self.refuse(r"\Delta must stand before a quantity with a time, as in \Delta W^t", start)
        return apply(
            "-", quantity.with_args([apply("+", quantity.args[0], ONE), *quantity.args[1:]]), quantity
        )

    def _name(self, stem: str, scripts: Scripts) -> str:
        below = scripts.below or []
        parts = [token.text.removeprefix("\\") for token in below if token.text != ","]
        label = "".join(parts).replace("-", "_" if below and below[0].is_word else "-").rstrip(".")
        if not re.fullmatch(r"\w*", label, re.ASCII) or set(parts) & set(self.indices):
            self.refuse(
                f"{stem} has a subscript that varies: declare it as a function, as {stem}(j)", below[0]
            )
        marks = ["prime"] * scripts.primes + ["star"] * (spelling(scripts.above) == "*")
        name, known = "_".join(filter(None, [stem, label, *marks])), {*self.declared, *self._parameters}
        # Text has n0 and l1 for what LaTeX writes as n_0 and \lambda_1.
        spellings = [name, name.replace("_", "", 1), name.replace("lambda_", "l")] if is_digit(label) else []
        return next((spelled for spelled in spellings if spelled in known), name)

    def _constant(self, name: str) -> Term:
        if name in (*self.declared, *self.indices):
            return var(name)
        if name in ("if", "else", "otherwise", "for", "when", "where"):
            self.refuse(rf"the word '{name}' is not read: write \implies, or \begin{{cases}}", self.peek(-1))
        if name in QUANTITIES and not QUANTITIES[name].parameters:
            return call(name)
        if name in ("e", "mu", "t_star"):
            self.notes.append(_NOTES[name])
        name = "t_wu" if name == "t_star" and not self._fully_effective else name
        return filled(_CONSTANTS[name]) if name in _CONSTANTS else var(name)

    def primed(self, function: Term, order: int) -> Term:
        found = super().primed(function, order)
        is_slope = order == 1 and found.args[1] == num(0) and function.name == "u" and function.args[0] == _P
        return call("slope", function.args[1]) if is_slope else found

    def differentiated(self, function: Term, variable: Tokens, order: int) -> Term:
        if spelling(variable) != r"\tilp":
            return super().differentiated(function, variable, order)
        for _ in range(order):
            function = apply("/", *(derivative(f, "p", 1, _P) for f in (function, call("s", _P))))
        return function

    def _call(self, name: str, stem: str, start: Token) -> Term | None:
        """None if the bracket is a factor, as in a(b - c)."""
        index, inside = self.index, self.bracketed()
        parts = split(inside, ",") if inside else []
        function = _OF_TWO.get(name, name) if len(parts) == 2 else name
        function = _RENAMED.get(function, function)
        short = len(name) == 1 or name in GREEK
        if function in QUANTITIES and short:
            is_call = len(parts) == len(QUANTITIES[function].parameters) and name not in self._bare
        else:
            is_call = self._is_known(function) and not (
                short and name in self._bare or name == "pi" and parts
            )
        if (is_call and name not in (*self.declared, *self.indices)) or len(parts) != 1:
            return call(function, *map(self.read, parts))
        if (stem in ("f", "g", "O") or spelling(inside) in ("x", "p")) and stem not in self._bare:
            advice = "a bound needs its constant" if stem == "O" else f"declare the function, as {stem}(x)"
            self.refuse(rf"{name}(...) is not known: {advice}, or write \cdot for a product", start)
        if len(inside) == 1:
            self.notes.append(f"{name}({spelling(inside)}) is a product, since {name} is no function")
        self.index = index
        return None

    def _own_function(self, name: str, scripts: Scripts, start: Token) -> Term:
        below, above, primes = scripts
        if below is None and self.next == "(":
            arguments = self.listed(self.bracketed())
        else:
            arguments = self.listed(below) if below else []
            if above is not None and len(arguments) == self.declared[name] - 1:
                arguments, above = [self.read(above), *arguments], None
        if len(arguments) != self.declared[name] or (primes and len(arguments) > 1):
            self.refuse(f"{name} takes {self.declared[name]} argument(s), and a prime only with one", start)
        if not primes:
            return self.raised(call(name, *arguments), above)
        return self.raised(derivative(call(name, var("x")), "x", primes, arguments[0]), above)

    def _of_the_paper(self, stem: str, scripts: Scripts) -> Term | None:
        below, above, primes = scripts
        if stem == r"\tilp":
            point = self._person(below) if below else self.point()
            return self.raised(
                derivative(call("s", _P), "p", primes, point) if primes else call("s", point), above
            )
        if primes or spelling(above) == "*":
            return None
        if stem == "Pr" and self.next == "(":
            return self._chance(spelling(below), above)
        if stem == r"\tilsigma":
            people = [self._person([token]) for token in below or () if token.text != ","] or [_P]
            square, *more = (filled("s(x)*(1 - s(x))", x=x) for x in people)
            square = apply("+", square, *more) if len(more) == 1 else square
            if len(more) > 1:
                return None
            return square if spelling(above) == "2" else self.raised(call("sqrt", square), above)
        if stem == r"\One" and scripts == (None, None, 0) and self.next in ("(", "[", r"\{"):
            return call("if", self.read(self.bracketed()), ONE, num(0))
        if stem == r"\gP" and spelling(below) == "0" and above is None:
            return call("shape", self.point())
        if stem == r"\gP" and (density := _DENSITIES.get((above is not None, below is not None))):
            places = {name: self.read(part) for name, part in (("t", above), ("k", below)) if part}
            return filled(density, x=self.point(), **places)
        if above is None:
            return None
        if stem in ("y", "o") and "t" in spelling(above) and stem not in self._bare:
            self.notes.append(f"{stem}^t is read as a power: an individual's count of positives is k")
        if stem in ("N", "n") and below and below[0].text == ">=":
            return self._count(stem, call("tail", self.read(above), self.read(below[1:])))
        if stem == "R" and spelling(below) in _RISKS:
            return call(_RISKS[spelling(below)], self.read(above))
        if below is not None:
            if stem not in _OF_A_CELL:
                return None
            return self._count(stem, call(_OF_A_CELL[stem], self.read(above), self.read(below)))
        return self._of_a_time(stem, above) if stem in (*_OF_A_TIME, "u") else None

    def _chance(self, relation: str, count: Tokens | None) -> Term:
        r"""As the reports print them: Pr_>^m(x, y), Pr_=^m(x, y) and Pr(y^m = j \mid x)."""
        start, inside = self.peek(), self.bracketed()
        if relation in (">", "==") and count:
            return call("misrank" if relation == ">" else "tie", self.read(count), *self.listed(inside))
        event, *given = split(inside, r"\mid")
        shown, *positives = split(event, "==")
        if relation or count or len(given) != 1 or len(positives) != 1 or spelling(shown[:2]) != "y^":
            self.refuse(_ADVICE[r"\Pr"], start)
        return call("chance", self.read(shown[2:]), self.read(positives[0]), self.read(given[0]))

    def _of_a_time(self, stem: str, above: Tokens) -> Term | None:
        time = self.read(above)
        timely = bool(time.free & {"t", "T", "t_prime", "t_hat", "t_0"}) or time == ONE
        if stem in self._bare or not (timely or stem in _SELDOM_POWERS or self._in_the_model):
            return None
        if stem in ("R", "Delta"):
            self.notes.append(_NOTES[stem])
        if stem == "u" and not (timely or self.next == "("):
            return None
        if stem == "u":
            return call("u", self.read(self.bracketed()) if self.next == "(" else _P, time)
        quantity = self._count(stem, filled(_OF_A_TIME[stem], t=time))
        if not timely:
            self.notes.append(
                f"the superscript of {stem} is a time, as in {quantity}: a power needs brackets"
            )
        return quantity

    def _count(self, stem: str, quantity: Term) -> Term:
        if stem == "N":
            self.notes.append(_SHARES)
        return quantity

    def _person(self, below: Tokens) -> Term:
        return var(self._name("p", Scripts(below, None, 0)))

    def _mean(self, stem: str, scripts: Scripts, start: Token) -> Term:
        below, above, primes = scripts
        if stem == r"\Var" and below is None and above and self.next not in ("[", "(", r"\{"):
            return call("var", self.read(above))
        if primes or self.next not in ("[", "(", r"\{"):
            self.refuse(rf"write a mean as in {stem}[p], {stem}^t[p] or {stem}_k^t[p]", start)
        body, label = self.read(self.bracketed()), spelling(below)
        if above is None and below and label.startswith(r"p\sim\gP") and len(below) > 3:
            below, above = self._posterior(below[3:])
            label = spelling(below)
        time = None if above is None else self.read(above)
        drawn = re.fullmatch(r"([A-Za-z])\\sim(?:P|\\gP)", label)
        if label in ("i,j", "ij") and stem == r"\E":
            return _mean_of(_mean_of(body, "p_j", time, None), "p_i", time, None)
        if drawn or label in ("P", r"\gP"):
            below = None
        if below is not None and (time is None or r"\sim" in label):
            self.refuse(rf"write the mean in a cell as {stem}_k^t[...]", start)
        name, count = drawn[1] if drawn else "p", None if below is None else self.read(below)
        if stem != r"\Var":
            mean = _mean_of(body, name, time, count)
            return call("h", *mean.args) if stem == "h" else mean
        if body == var(name) and count is None:
            return call("var", ONE if time is None else time)
        square, mean = (_mean_of(f, name, time, count) for f in (filled("f^2", f=body), body))
        return filled("square - mean^2", square=square, mean=mean)

    def _posterior(self, tokens: Tokens) -> tuple[Tokens | None, Tokens | None]:
        r"""The count and the time in \gP_k^t, or in \gP^t(\cdot \mid y^t = k)."""
        with self.inside(tokens):
            below, above, _ = self.scripts()
            if below is None and self.next == "(":
                condition, *count = split(self.bracketed(), "==")
                if (
                    len(count) != 1
                    or spelling(condition).replace("{", "").rstrip("}") != rf"*\midy^{spelling(above)}"
                ):
                    self.refuse(r"write the mean in a cell as \E_k^t[...]")
                below = count[0]
        return below, above

    def _in_shares(self, term: Term) -> Term:
        """With N = 1, where the formula counts people. Elsewhere N is a variable like any other."""
        if "N" not in term.free or "N" in self.declared or not ("B" in term.free or called(term) & _COUNTS):
            return term
        for part in subterms(term):
            ends = part.args[1:] if part.op in (*BINDERS, "^") else ()
            if any("N" in end.free for end in ends) or (part.name in QUANTITIES and "N" in part.free):
                raise InputError(f"N has no value in {part}: the model is the limit of many individuals")
        self.notes.append(_SHARES)
        size = var("N'")

        def cancelled(part: Term) -> Term:
            if part.op in ("*", "/") and part.args[1] == size:
                return part.args[0]
            return part.args[1] if part.op == "*" and part.args[0] == size else part

        return substitute(rewrite(substitute(term, {"N": size}), cancelled), {size.name: ONE})


def _mean_of(body: Term, name: str, time: Term | None, count: Term | None) -> Term:
    if time is None:
        return bind("expect", name, body)
    function = bind("of", name, body)
    return call("pool", function, time) if count is None else call("E", function, time, count)
