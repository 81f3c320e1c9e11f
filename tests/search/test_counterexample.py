from fractions import Fraction

import pytest

from verify.search.counterexample import find_example, search
from verify.search.local.sampler import decided
from verify.trusted.errors import InputError
from verify.trusted.language.statements import Instance, Model, Statement
from verify.trusted.model.problem import elaborate


def problem(shows, *given, integers=(), functions=(), **model):
    return elaborate(Statement(shows, given, Model(**model), tuple(integers), tuple(functions)))


def label(case):
    return case.statement.shows if hasattr(case, "statement") else None


LEMMA_E8 = problem(
    "U(t+1, k+1) - U(t+1, k) <= slope(t+1)*(l2 - U(t+1, k))*(mu(t+1, k+1) - mu(t+1, k))/(1 - mu(t+1, k))",
    "t >= 1",
    signal="concave",
    utility="decaying(l1, l2)",
)


@pytest.mark.parametrize("seed", range(3))
def test_lemma_e8_is_refuted_with_no_hint_and_in_simple_numbers(seed):
    witness = search(LEMMA_E8, seed=seed).witness
    assert decided(LEMMA_E8, witness).status == "fails"
    assert len(str(witness)) < 150


NARROW = [
    problem("(x - 3.14159)^2 >= 10^-20"),
    problem("(x - 1.234)^2 + (y + 56.78)^2 + (z - x*y)^2 > 10^-6"),
    problem("x^4 - 4*x^3 + 27.000000001 > 0.000000002"),
    problem("x^2 != 2"),
    problem("x < 10^100"),
    problem("x >= 10^-40", "x > 0"),
    problem("x <= 1 or x >= 1.000000001"),
    problem("ln(x) <= x/exp(1) - 10^-9", "x > 0"),
    problem("exp(x) >= 1 + x + x^2/2 + x^3/6 + x^4/23.9", "x >= 0"),
    problem("x^x > 0.69221", "x > 0"),
    problem("abs(x - 777.7) + max(y, 1 - y) > 0.5001"),
    problem("a^2 + b^2 + c^2 >= 1.0001*(a*b + b*c + a*c)"),
    problem("a*b*c <= 0.037", "a + b + c == 1", "a > 0", "b > 0", "c > 0"),
    problem("x + y < 1.4", "x^2 + y^2 == 1"),
    problem("(n - 12345)^2 > 0", integers=["n"]),
    problem("1.01^n <= n^3 + 2", "n >= 0", integers=["n"]),
    problem("sum(1/j, j, 1, n) < 5", "n >= 1", integers=["n"]),
    problem("forall x in [0, 1]: x*(1 - x)^2 <= c", "c >= 0.14814"),
    problem("mu(t, k) >= 10^-12", prior="beta(a, b)"),
    problem("mu(t, k) <= 0.9999", prior="any-density"),
    problem("mean(t) > 1/1000", prior="uniform"),
    problem("n(t, k) >= n(t + 1, k)"),
    problem("var(t + 1) <= var(t)"),
    problem("var(1) <= 0.2499"),
    problem("mean(1) <= 0.4999", prior="g-decaying"),
    problem("W(t + 1) <= W(t)", prior="beta(1, G + 1)", signal="1 - (1 - p)^gamma"),
    problem("risk(t + 1) <= risk(t)", prior="atomless"),
    problem("U(t, k) <= 1", utility="standard"),
    problem("optimum() <= W(1)", prior="beta(1, 8)"),
    problem("optimum() <= 2*W(1)", prior="beta(a, b)"),
    problem("exists j in 1..T: optimum() <= 3/2*W(j)"),
    problem("factorial(n) < 10^n", "n >= 1", integers=["n"]),
    problem("Gamma(x) > 0.8857", "x > 0"),
    problem("ceil(log2(x)) < log(x, 2) + 0.999", "x > 0"),
    problem("best_time() == 1", prior="beta(a, b)"),
    problem("diff(var(1), a) > 0", prior="beta(a, b)"),
    problem("subs(W(t), B, B/2) >= 0.501*W(t)"),
    problem("nonincreasing(W(t), G, 0, 9)", prior="beta(1, G + 1)", utility="1 - p"),
    problem("mu(t + 1, k + 1) >= mu(t, k)", prior="uniform", observations="2*t", survival="1 - p/2"),
    problem("alive(2) == 1 - mean(1)", survival="1 - p/2"),
    problem("if(n(1, 1) > 0, mu(1, 1), 0) > 0"),
    problem("expect(f(p))^2 >= expect(f(p)^2)", "bounded(f(p))", functions=["f(p)"]),
    problem(
        "f(1/2) <= 0.999",
        "concave(f(p))",
        "f(0) == 0",
        "f(1) == 1",
        "nondecreasing(f(p))",
        functions=["f(p)"],
    ),
    problem(
        "x(T) <= 30", "x(1) == 1", "forall t in 1..T - 1: x(t + 1) == 2*x(t)", "T >= 1", functions=["x(t)"]
    ),
]


@pytest.mark.parametrize("case", NARROW, ids=label)
def test_a_narrow_counterexample_is_found(case):
    witness = search(case).witness
    assert witness is not None and decided(case, witness).status == "fails"


@pytest.mark.parametrize(
    ("case", "where"),
    [
        (problem("1/(3*x - 7)^2 > 0"), "x = 7/3"),
        (problem("1/(x^3 - 1331/343)^2 > 0"), "x = 11/7"),
        (problem("(1 - x^2)/(1 - x) == 1 + x"), "x = 1"),
        (problem("1/(x^2 - 2)^2 > 0", "x > 0"), "x = sqrt(2)"),
        (problem("1/(exp(x) - 2) != 0"), "x = ln(2)"),
        (problem("1/(x - pi()) != 0"), "x = pi()"),
        (problem("1/(exp(x - 17/13) - 1)^2 > 0"), "x = 17/13"),
        (problem("1/(y - 101/7)^2 > 0", "y == 2*x + 1"), "x = 47/7, y = 101/7"),
        (problem("ln(abs(x - 1234.5)) < abs(x - 1234.5)"), "x = 2469/2"),
        (problem("Gamma(x - 1/7)^2 > 0", "x > -1/2"), "x = 1/7"),
        (problem("log(2, x - 3/11) != 0", "x > 1"), "x = 14/11"),
        (problem("s(x/x) == 1"), "x = 0"),
        (problem("1/(1 - x) > 2 implies s(x) >= 0"), "x = 1"),
        (problem("1/(n - 1000)^2 > 0", integers=["n"]), "n = 1000"),
        (problem("1/(mu(1, 1) - 3/17)^2 > 0", prior="beta(1, b)"), "b = 28/3"),
        (problem("sqrt((x - 5)^2 - 10^-12) >= 0"), "x = 5"),
        (problem("integral(x^a, x, 0, 1) > 0", "a >= -1"), "a = -1"),
    ],
    ids=label,
)
def test_an_isolated_point_where_the_conclusion_is_undefined_is_found(case, where):
    result = search(case, effort=0.25)
    assert (str(result.undefined_at), result.witness) == (where, None)


def test_a_witness_is_shrunk_to_the_simplest_numbers():
    assert str(search(problem("x + y < 1000", "x > 0", "0 <= y <= 1")).witness) == "x = 1000, y = 0"
    assert str(search(problem("n^2 < 2000", "n >= 0", integers=["n"])).witness) == "n = 45"


TRUE = [
    problem("ln(1 + x) >= x/(1 + x)", "x > 0"),
    problem("exp(x)*exp(y) == exp(x + y)"),
    problem("x != 0 implies x/x == 1"),
    problem("(2 + x)^10 < (2 + y)^17", "0 < x < y"),
    problem("mu(t + 1, k) <= mu(t, k)"),
    problem("mean(1) >= 1/(2 + G)", prior="g-decaying"),
    problem("mu(t, k) == (a + k)/(a + b + 2*t - 1)", prior="beta(a, b)"),
]


@pytest.mark.parametrize("case", TRUE, ids=label)
def test_a_true_statement_is_tested_on_many_instances_and_never_refuted(case):
    result = search(case, effort=0.5, seed=7)
    assert (result.witness, result.undefined_at, result.suspect) == (None, None, None)
    assert result.tried >= result.admissible > 100 and result.seed == 7
    assert decided(case, result.example).status == "holds"
    assert all(name in result.region for name in case.variables)


def test_the_smallest_slack_is_found_with_its_place():
    case = problem("x + 4/x >= 3", "x > 0")
    result = search(case, effort=0.25)
    assert (result.smallest_slack, str(result.slack_at)) == (1, "x = 2")
    assert (result.relative_slack, str(result.relative_slack_at)) == (pytest.approx(1 / 7), "x = 2")


def test_a_tight_bound_is_shown_to_be_attained():
    result = search(TRUE[5], effort=0.25)
    assert result.smallest_slack == 0 == decided(TRUE[5], result.slack_at).slack


def test_hypotheses_that_cannot_be_met_admit_nothing():
    case = problem("x > 5", "x^2 + y^2 < 1", "x*y > 1")
    result = search(case, effort=0.25)
    assert (result.admissible, result.example, result.witness) == (0, None, None)


@pytest.mark.parametrize(
    "case", [problem("k > t implies n(t, k) > 7"), problem("x > 5", "x < y", "y < x")], ids=label
)
def test_linear_hypotheses_that_contradict_each_other_end_the_search_at_once(case):
    assert (search(case).tried, find_example(case)) == (0, None)


def test_a_hint_is_decided_and_not_believed():
    case = problem("x^2 >= x", "x >= 1")
    lies = [Instance({"x": "1/2"}), Instance({"y": "1"}), Instance({"x": "("}), None]
    assert search(case, effort=0.25, hints=lies).witness is None
    assert str(search(problem("x^2 >= x"), hints=lies).witness) == "x = 1/2"


@pytest.mark.parametrize(
    "broken",
    ["screen.formulas.compared", "local.solving.real_roots", "chunks.shrink", "candidates.space.lay_out"],
)
def test_a_fault_in_the_search_costs_candidates_and_is_never_taken_for_bad_input(broken, monkeypatch):
    def refuse(*_, **__):
        raise InputError("a number is out of range")

    monkeypatch.setattr(f"verify.search.{broken}", refuse)
    case = problem("x^2 + y^2 >= 2*x*y", f"x != {len(broken)}")
    assert search(case, effort=0.05).witness is None
    assert (example := find_example(case)) is None or decided(case, example).status == "holds"


def test_a_small_effort_does_little_work_and_still_finds_an_example_and_a_slack():
    glance, full = (search(TRUE[0], effort) for effort in (0.02, 0.25))
    assert glance.example is not None and glance.smallest_slack > 0
    assert 0 < glance.tried < full.tried / 5


@pytest.mark.parametrize(
    "options", [{"effort": 0}, {"effort": float("nan")}, {"effort": 10**9}, {"seed": "1"}]
)
def test_a_bad_effort_or_seed_is_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        search(TRUE[0], **options)


@pytest.mark.parametrize(
    "case",
    [
        problem("1 < 2"),
        problem("a > 0", "a < b < c < d < 10^-9", "a > b/2"),
        problem("y > 0", "y == ln(1/x) + 1", "0 < x < 1"),
        problem("x > 1", "x^3 == 2"),
        problem("x > 0", "exp(x) == 5"),
        problem("x > 0", "x == 7/3 or x == 11/5", "x != 7/3"),
        problem("x > 0", "1000 < x^3 - x < 1000.001"),
        problem("m > 0", "m == mean(t)", "t > 3", prior="g-decaying"),
        problem("k > 0", "k == cutoff(t)", "W(t + 1) > W(t)", prior="g-decaying", utility="decaying(l1, l2)"),
        problem("f(1) > 1", "expect(f(p)) == 1", "nondecreasing(f(p))", "f(0) < 1", functions=["f(p)"]),
        problem(
            "m(T, 0) > 0",
            "T >= 3 and m(1, 0) == n(1, 0) and m(1, 1) == n(1, 1)",
            "forall t in 1..T - 1: forall k in 0..t + 1: "
            "m(t + 1, k) == if(k <= t, m(t, k) - x(t, k), 0)/3 + if(k >= 1, m(t, k - 1) - x(t, k - 1), 0)/4",
            "forall t in 1..T: forall k in 0..t: 0 < x(t, k) < m(t, k)",
            "sum(sum(x(t, k), k, 0, t), t, 1, T) == B",
            functions=["m(t, k)", "x(t, k)"],
        ),
    ],
    ids=lambda case: "; ".join(case.statement.given)[:50],
)
def test_an_example_meets_awkward_hypotheses(case):
    example = find_example(case)
    assert example is not None and decided(case, example).status == "holds"


def test_an_example_meets_the_premise_of_its_conclusion():
    assert Fraction(find_example(problem("x > 100 implies x > 0")).values["x"]) > 100


def test_a_statement_that_never_holds_has_no_example():
    assert find_example(problem("x > x")) is None
