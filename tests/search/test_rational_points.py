from verify import Claim
from verify.search.rational_points import rational_points
from verify.trusted.model.problem import elaborate


def points(*given):
    return [
        dict(found.values) for found in rational_points(elaborate(Claim("c", "x + y >= 4", given).statement))
    ]


def test_an_equation_that_gives_no_variable_is_solved_in_fractions():
    assert points("0 < y <= x", "sqrt(x*y)*(x - y) == x + y")[0] == {"x": "10/3", "y": "5/6"}


def test_there_may_be_no_such_point():
    assert points("x^2 + y^2 == 3") == []
