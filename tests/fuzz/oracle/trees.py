"""Text to trees and back. A tree is a Fraction, a name, or a tuple (operator or function, *arguments)."""

import re
from fractions import Fraction
from functools import lru_cache

COMPARISONS = ("<", "<=", "==", "!=", ">", ">=")
QUANTIFIERS = ("forall", "exists", "forall..", "exists..")  # (word, body, name, low, high)
_LEVELS = {"implies": 1, "or": 2, "and": 3, **dict.fromkeys(COMPARISONS, 5), "+": 6, "-": 6, "*": 7, "/": 7}
_LEVELS["^"] = 9
TOKEN = re.compile(r"\d+(?:\.\d+)?(?:e-?\d+)?|[A-Za-z]\w*|[<>=!]=|\.\.|\S")


class Unknown(Exception):
    """The oracle cannot tell."""


@lru_cache(maxsize=4096)
def read(text):
    tokens = ["", *reversed(TOKEN.findall(text))]

    def take(token):
        return tokens[-1] == token and bool(tokens.pop())

    def after(token, level):
        if not take(token):
            raise Unknown(f"cannot read {text}")
        return operation(level)

    def operation(level):
        tree, compared = operand(), None
        while _LEVELS.get(op := tokens[-1], -1) >= level:
            right = after(op, _LEVELS[op] + (op not in ("^", "implies")))
            chained = op in COMPARISONS and compared is not None
            tree = ("and", tree, (op, compared, right)) if chained else (op, tree, right)
            compared = right if op in COMPARISONS else None
        return tree

    def operand():
        if not (token := tokens.pop()):
            raise Unknown(f"cannot read {text}")
        if token in ("-", "not"):
            return ("neg", operation(8)) if token == "-" else ("not", operation(4))
        if token in QUANTIFIERS:
            name, low, high = tokens.pop(), ("neg", "inf"), "inf"
            if take("in"):
                real = tokens[-1] == "["
                low, high = (after("[", 6), after(",", 6)) if real else (operation(6), after("..", 6))
                token += "" if take("]") else ".."
            return token, after(":", 0), name, low, high
        if token == "(":
            return arguments()[0]
        if token[0].isdigit():
            return Fraction(token)
        if not token[0].isalpha():
            raise Unknown(f"cannot read {text}")
        return (token, *([] if take(")") else arguments())) if take("(") else token

    def arguments():
        found = [operation(0)]
        while not take(")"):
            found.append(after(",", 0))
        return found

    tree = operation(0)
    if tokens != [""]:
        raise Unknown(f"cannot read {text}")
    return tree


def written(tree):
    """With a bracket around every operation."""
    if not isinstance(tree, tuple):
        return str(tree) if re.fullmatch(r"\w+", str(tree)) else f"({tree})"
    op, *parts = tree[0], *map(written, tree[1:])
    if op in QUANTIFIERS:
        body, name, low, high = parts
        span = f"{low}..{high}" if op.endswith("..") else f"[{low}, {high}]"
        return f"({op.rstrip('.')} {name} in {span}: {body})"
    if op in ("neg", "not"):
        return f"({'-' if op == 'neg' else 'not '}{parts[0]})"
    return f"({parts[0]} {op} {parts[1]})" if op in _LEVELS else f"{op}({', '.join(parts)})"


def subtrees(tree, path=()):
    yield path, tree
    for index, part in enumerate(tree[1:] if isinstance(tree, tuple) else (), 1):
        yield from subtrees(part, (*path, index))


def replaced(tree, path, new):
    if not path:
        return new
    return (*tree[: path[0]], replaced(tree[path[0]], path[1:], new), *tree[path[0] + 1 :])
