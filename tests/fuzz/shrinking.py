"""A smaller input with the same kind of complaint."""

from fractions import Fraction

from .oracle.trees import Unknown, read, replaced, subtrees, written
from .statements import DEFAULTS


def _shorter_texts(text):
    try:
        tree = read(text)
    except Unknown:
        return
    for path, part in subtrees(tree):
        if isinstance(part, tuple):
            for other in (*part[1:], Fraction(0), Fraction(1)):
                yield written(replaced(tree, path, other))


def _smaller(drawn):
    for field, items in drawn.items():
        if isinstance(items, list) and len(items) > 1:
            yield from (drawn | {field: [item]} for item in items)
    if statement := drawn.get("statement"):
        model, given = statement["model"], statement["given"]
        changes = [{field: []} for field in ("where", "functions") if statement[field]]
        changes += [{"given": given[:index] + given[index + 1 :]} for index in range(len(given))]
        changes += [
            {"model": DEFAULTS | {o: text for o, text in model.items() if o != option}} for option in model
        ]
        changes += [{"shows": text} for text in _shorter_texts(statement["shows"])]
        yield from (
            drawn | {"statement": statement | change} for change in changes if statement | change != statement
        )


def shrink(drawn, still_fails, attempts=150):
    start = None
    while drawn is not start:
        start = drawn
        for candidate in _smaller(start):
            if (attempts := attempts - 1) < 0:
                return drawn
            if still_fails(candidate):
                drawn = candidate
                break
    return drawn
