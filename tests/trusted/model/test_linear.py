from itertools import product
from random import Random

from verify.trusted.language.parser import parse
from verify.trusted.model.linear import can_hold

GRID = list(product(range(-4, 5), repeat=2))


def test_conditions_are_said_to_contradict_only_if_no_point_meets_them():
    random, contradictions = Random(0), 0

    def comparison():
        a, b, c = (random.randint(-2, 2) for _ in "abc")
        return f"({a})*x + y*({b}) {random.choice(['<', '<=', '==', '!=', '>', '>='])} {c}"

    for _ in range(200):
        shapes = ["{}", "{}", "not {}", "{} or {}", "not ({} and {})"]
        texts = [random.choice(shapes).format(comparison(), comparison()) for _ in range(4)]
        met = any(all(eval(text, {"x": x, "y": y}) for text in texts) for x, y in GRID)
        if can_hold(map(parse, texts), frozenset("xy")) is False:
            contradictions += 1
            assert not met, texts
    assert contradictions > 10


def test_only_integers_have_no_room_between_neighbours():
    between = [parse("0 < x < 1")]
    assert (can_hold(between, frozenset()), can_hold(between, frozenset("x"))) == (True, False)
