"""Any text gives a result or a clear error, and a result means what the oracle reads in it."""

import re
from random import Random

from verify import InputError, Model
from verify.trusted.language.parser import parse
from verify.trusted.model.problem import elaborate

from . import statements, verdicts
from .oracle.arithmetic import Undefined
from .oracle.outcomes import Case
from .oracle.trees import TOKEN, Unknown

_STRAYS = (
    *"()[]{},.:;^*/-+=<>!|%$&_\\'\"#", "**", "..", "inf", "-inf", "e", "1e400", "10^10^10", "0^-1", "nan",
    "of(", "forall", " in ", "if(", "sum(", "\\frac", "\\frac{", "\\left(", "\\right)", "\\sum_", "\\int_",
    "^{", "_{", "\\le", "\\mu", "\\sqrt[", "\\begin{cases}", "\\\\", "\n", "\t", "\0", "²", "⁻¹", "ₙ", "ˣ",
    "½", "≤", "−", "π", "γ", "١", "Ａ", "\u202e", "\u0301", "\ud800", "beta(", "atom(", "uniform", "noisy(",
    "density(", "9" * 50,
)  # fmt: skip
_LATEX = (
    r"\mu_k^{t+1} \le \mu_k^t", r"\frac{1}{a(b-c)} > 0", r"$\sum_{j=0}^{t} N_j^t \leq 1$",
    r"\sqrt[3]{x} \ne |x|", r"\int_0^1 p^2 \, dp = \tfrac13", r"\forall x \in [0,1]: e^{-x} \ge 1 - x",
    r"\binom{t}{k} \geq 1", r"\ln\left(1+x\right) < 2x \Rightarrow \lfloor x \rfloor \geq 0",
    r"W^t \le \min\{B, 1\}",
)  # fmt: skip


def _garbled(text, random):
    for _ in range(random.choice((0, 1, 1, 1, 2, 4))):
        start = random.randint(0, len(text))
        end = start + random.choice((0, 0, 1, 1, 3))
        text = text[:start] + random.choice((random.choice(_STRAYS), "", text[start:end] * 2)) + text[end:]
    return text


def _unbracketed(text, random):
    """Without some of its brackets, so that precedence decides what it means."""
    for _ in range(6):
        groups = list(re.finditer(r"(?<![\w)])\(([^()]*)\)", text))
        if groups:
            group = random.choice(groups)
            text = f"{text[: group.start()]} {group[1]} {text[group.end() :]}"
    return text


def draw(random):
    statement = statements.statement(random)
    option = random.choice(list(statements.MODELS))
    model = statement["model"] | {option: _garbled(random.choice(statements.MODELS[option]), random)}
    neighbours = [
        statement | {"shows": _unbracketed(statement["shows"], random)},
        statement | {"shows": _garbled(statement["shows"], random)},
        statement | {"shows": _garbled(random.choice(_LATEX), random)},
        statement | {"model": model},
        statement | {"where": [[_garbled("F(x)", random), _garbled("x^2", random)]]},
        statement | {"functions": [_garbled("f(x, y)", random)]},
    ]
    return {"statements": neighbours, "seed": random.random()}


def check(drawn, seen):
    for each in drawn["statements"]:
        try:
            claim = verdicts.Claim(
                "statement",
                each["shows"],
                each["given"],
                Model(**each["model"]),
                each["integers"],
                each["functions"],
                dict(each["where"]),
            )
            elaborate(claim.statement)
        except InputError as error:
            seen["refused"] += 1
            if not 10 < len(str(error)) < 2000:
                return f"no clear error for {each!r}: {error}"
            continue
        seen["read"] += 1
        if complaint := _misread(each, claim.statement.shows, Random(drawn["seed"])):
            return complaint
    return None


def _misread(statement, text, random):
    if str(parse(printed := str(parse(text)))) != printed:
        return f"{text!r} is printed as {printed!r}, which is read as something else"
    if not re.fullmatch(r"[\w ()\[\],:^*/+<>=!-]*", text, re.ASCII) or "=" in TOKEN.findall(text):
        return None
    try:
        case = Case(statement, statements.instance(statement | {"shows": text}, random))
        if not case.outcomes(text) & case.outcomes(printed):
            return f"{text!r} is read as {printed!r}"
    except (Unknown, Undefined):
        pass
    return None
