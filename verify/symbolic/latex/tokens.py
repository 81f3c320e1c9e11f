"""LaTeX to tokens. Layout is dropped, and each symbol gets one spelling: the paper's macro, if it has one."""

import re
from typing import NamedTuple

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.tokens import MAX_LENGTH

GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "  # noqa: SIM905
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell".split()
)
LINE_BREAK = "\\\\"

_SPELLINGS = {
    spelling: usual
    for usual, spellings in {
        "<=": r"\le \leq \leqslant \leqq ≤ ⩽", ">=": r"\ge \geq \geqslant \geqq ≥ ⩾", "<": r"\lt",
        ">": r"\gt", "!=": r"\ne \neq ≠", "==": r"= \coloneqq \triangleq :=", "-": "− –", "/": r"\div ÷",
        "*": r"\cdot \times \ast \star × · ⋅", "^": "**",
        "and": r"\land \wedge", "or": r"\lor \vee", "not": r"\neg \lnot",
        "implies": r"\implies \Rightarrow \Longrightarrow",
        "iff": r"\iff \Leftrightarrow \Longleftrightarrow",
        r"\frac": r"\dfrac \tfrac \cfrac", r"\binom": r"\dbinom \tbinom", r"\od": r"\pd",
        r"\dif": r"\partial",
        r"\{": r"\lbrace", r"\}": r"\rbrace", "[": r"\lbrack", "]": r"\rbrack", "|": r"\vert", ":": r"\colon",
        r"\dots": r"\ldots \cdots", "'": "′", r"\%": "%", r"\One": r"\1",
        r"\epsilon": r"\varepsilon ε", r"\phi": r"\varphi", r"\theta": r"\vartheta θ", r"\alpha": "α",
        r"\beta": "β", r"\gamma": "γ", r"\delta": "δ", r"\lambda": "λ", r"\mu": "μ", r"\rho": "ρ",
        r"\sigma": "σ", r"\pi": "π", r"\infty": "∞",
    }.items()
    for spelling in spellings.split()
}  # fmt: skip
_STYLED = {
    ("mathbb", "E"): r"\E", ("mathbf", "E"): r"\E", ("mathbb", "R"): r"\R", ("mathbb", "Z"): r"\Z",
    ("mathbb", "1"): r"\One", ("mathbbm", "1"): r"\One", ("mathbf", "1"): r"\One", ("bm", "1"): r"\One",
    ("mathbb", "I"): r"\One", ("mathcal", "P"): r"\gP", ("tilde", "p"): r"\tilp", ("tilde", "s"): r"\tils",
    ("tilde", r"\sigma"): r"\tilsigma", ("bar", "n"): r"\barn", ("bar", "N"): r"\barN",
}  # fmt: skip
_ACCENTED = {r"\hatt": "t_hat", r"\tiltheta": "theta_tilde", r"\umu": "mu_under", r"\usigma": "sigma_under"}
_ACCENTS = {"tilde": "tilde", "widetilde": "tilde", "hat": "hat", "widehat": "hat", "bar": "bar"}
_ACCENTS |= {"overline": "bar", "underline": "under"}
_WORDS = {"d": r"\dif", "E": r"\E", "Var": r"\Var", "Beta": r"\Beta", "warm-up": r"\wu", "e": "e"}
_WORDS |= {word: word for word in ("and", "or", "not", "implies", "iff")} | {"for all": r"\forall"}

_TOKEN = re.compile(
    r"""(?P<dropped>\$|\\[()\[\]!]|(?<![0-9 ])%.*\n|(?<![0-9])\s%.*\n|\s|&&\s*\\text\{\(.*?\)\}
          |\\(?:label|tag)\*?\{[^{}]*\}|\\(?:nonumber|notag|displaystyle|textstyle|limits|nolimits)(?![A-Za-z])
          |\\(?:begin|end)\{(?:equation|align|aligned|split|gather|multline|displaymath)\*?\}
          |\\(?:left|right)\.|\{\}(?=\s*[-+<>=\\&])(?<=\s\{\}))
      |(?P<space>~|\\[,;: >]|\\q?quad(?![A-Za-z]))
      |\\(?:(?P<left>left|[bB]igg?l)|(?P<right>right|[bB]igg?r)|[bB]igg?m?)(?![A-Za-z])(?P<bar>\s*\|)?
      |\\(?P<edge>begin|end)\{(?P<environment>[^{}]*)\}
      |(?:\\(?:text|textrm|textit|mathrm|mathit|operatorname\*?)\s*\{(?:\\rm\b)?|\{\\rm\b)
          (?P<word>(?:[^{}\\]|\\_)*)\}
      |\\(?P<style>mathbbm|mathbb|mathbf|mathcal|bm|(?:wide)?(?:tilde|hat)|bar|overline|underline)(?![A-Za-z])
          \s*(?:\{\s*(?P<braced>\\[A-Za-z]+|\w)\s*\}|(?P<letter>\\[A-Za-z]+|\w))
      |(?P<plain>\\\\(?:\[[0-9.]+[a-z]{2}\])?|\\[A-Za-z]+|\\.|<=|>=|==|!=(?<=\s!=)|:=|\*\*|.)""",
    re.VERBOSE | re.ASCII,
)


class Token(NamedTuple):
    text: str
    position: int  # from 1
    is_word: bool = False  # a whole name, from \text{...} or an accent
    spaced: bool = False  # after an explicit space, such as \,
    apart: bool = False  # after \quad, or a word of a sentence


def is_latex(text: str) -> bool:
    return any(mark in text for mark in ("\\", "$", "^{", "_{"))


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the text is too long: {len(text)} characters, and the limit is {MAX_LENGTH}")
    if control := re.search(
        r"[\a\b\f\v]|\t(?=il|ext|heta|imes|frac)|\r(?=ight|ho|floor|m )|\n(?=eq?\b)", text
    ):
        raise InputError(
            f"the LaTeX holds the control character {control[0]!r}: in Python, use a raw string, r'...'"
        )
    tokens: list[Token] = []
    spaced = apart = False
    for match in _TOKEN.finditer(text):
        if match["space"]:
            spaced, apart = True, apart or "quad" in match["space"]
        elif found := _spelled(match):
            in_prose = found[1] and " " in (match["word"] or "").removeprefix(" " * ("\\rm" in match[0]))
            tokens.append(Token(found[0], match.start() + 1, found[1], spaced, apart or in_prose))
            spaced = apart = False
    return tokens


def _spelled(match: re.Match[str]) -> tuple[str, bool] | None:
    """The token's text, and whether it is a word."""
    if match["bar"]:
        return r"\lvert" if match["left"] else r"\rvert" if match["right"] else "|", False
    if match["edge"]:
        return match[0], False
    if match["word"] is not None:
        word = " ".join(match["word"].replace(r"\_", "_").split())
        return (_WORDS.get(word, word), word not in _WORDS) if word else None
    if match["style"]:
        style, letter = _ACCENTS.get(match["style"], match["style"]), match["braced"] or match["letter"]
        if (style, letter) in _STYLED:
            return _STYLED[style, letter], False
        name = letter.removeprefix("\\")
        accented = match["style"] in _ACCENTS and (name in GREEK or letter.isalpha())
        return (f"{name}_{style}", True) if accented else (match[0], False)
    if (plain := match["plain"]) is None:
        return None
    if plain in _ACCENTED:
        return _ACCENTED[plain], True
    return LINE_BREAK if plain.startswith(LINE_BREAK) else _SPELLINGS.get(plain, plain), False
