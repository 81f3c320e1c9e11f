"""The sharper bound on the best time is the proved one, and says something on two thirds of the grid."""

from fractions import Fraction
from random import Random

import pytest

from proofs_check.extensions import sharper_timing
from proofs_check.report import timing_bounds
from verify import InputError
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.model.problem import elaborate


def test_the_condition_is_the_claims_own():
    problem, random, answers = elaborate(sharper_timing.theorem.statement), Random(0), set()
    for _ in range(60):
        T = random.randint(3, 20)
        t, G, gamma = random.randint(1, T - 1), random.randint(0, 9), Fraction(random.randint(2, 8), 2)
        B = Fraction(1, random.choice([2, 10, 100, 1000]))
        values = {"T": str(T), "t": str(t), "G": str(G), "gamma": str(gamma), "B": str(B)}
        answers.add(stated := Evaluator(problem.setting, values).truth(problem.conclusion))
        assert timing_bounds.allows_a_gain(t, T, Fraction(G), gamma, B) == stated
    assert answers == {True, False}


def test_the_shares_of_the_grid():
    assert timing_bounds.informative() == timing_bounds.Informative(paper=390, sharper=1569, settings=2268)


def test_the_bound_lies_between_the_best_time_and_the_papers():
    for curves in timing_bounds.curves(12):
        assert all(a <= b <= c for a, b, c in zip(curves.best, curves.sharper, curves.paper, strict=True))
        assert curves.sharper != curves.paper


def test_a_horizon_out_of_range_is_refused():
    with pytest.raises(InputError, match="from 3 to 200"):
        next(timing_bounds.curves(2))
