from fractions import Fraction
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from verify.search.algebra import simplest_between
from verify.search.candidates.spans import Span, Style, complexity

NUMBERS = st.builds(
    lambda x, power: x * Fraction(10) ** power,
    st.fractions(-20, 20, max_denominator=12),
    st.sampled_from([0, 0, -20, 20]),
)
BOUNDS = st.lists(st.tuples(st.sampled_from([Span.above, Span.below]), NUMBERS, st.booleans()), max_size=3)
QUICK = settings(derandomize=True, max_examples=150, deadline=None, database=None)


@QUICK
@given(BOUNDS, st.booleans(), st.sampled_from(Style), st.integers(0, 99), st.floats(-30, 30))
def test_draws_steps_and_simplifications_stay_in_the_span(bounds, integer, style, seed, step):
    span = Span(integer=integer)
    for narrowed, bound, strict in bounds:
        span = narrowed(span, bound, strict)
    x = span.draw(Random(seed), style)
    assert x in span and span.stepped(x, step) in span
    assert all(y in span and complexity(y) < complexity(x) for y in span.simpler(x))


@QUICK
@given(st.fractions(-9, 9, max_denominator=30), st.fractions(Fraction(1, 200), 3, max_denominator=200))
def test_no_fraction_between_two_numbers_is_simpler_than_the_simplest(low, width):
    found = simplest_between(low, low + width)
    assert low < found < low + width
    assert not any(Fraction(low * q // 1 + 1, q) < low + width for q in range(1, found.denominator))
