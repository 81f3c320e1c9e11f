"""One more signal adds no surplus, if it comes with enough failures. The algebra, for any row of cells.

Of M signals, the cell j has the weight x(j) for each history, of which y(j) would survive untreated. At the
price 1 - c its surplus is max(c*x(j) - y(j), 0). One more signal turns x into z and y into v, and the
failures then turn z into w. The signal rate has a Beta law: its first parameter is a, both add up to S, and
weighting by survival to the horizon adds H to that. The failures add d.
"""

from functools import partial

from verify.claims.script import Proof
from verify.library.stating import fact
from verify.trusted.language.statements import Instance, Model

_of_numbers = partial(fact, model=Model())


def _discount(proof: Proof) -> None:
    with proof.case("q == 0"):
        with proof.case("d == 0"):
            proof.have("q^d == 1")
        proof.have("q^d == 0")
    proof.have("q > 0")
    for power in "dg":
        proof.rule("power-as-exp", x="q", a=power)
    proof.rule("exp-tangent", x="g*ln(q)")
    proof.rule("exp-tangent", x="-d*ln(q)")
    proof.rule("exp-sum", x="d*ln(q)", y="-d*ln(q)")
    powers = {"v": "exp(d*ln(q))", "w": "exp(g*ln(q))"}
    tangents = ["v*z == 1", "v > 0", "z >= 1 - d*l", "w >= 1 + g*l", "d >= 0", "g > 0"]
    proof.algebra("g*(1 - v) >= d*v*(1 - w)", tangents, z="exp(-d*ln(q))", l="ln(q)", **powers)
    same = ["g*(1 - v) >= d*v*(1 - w)", "x == v", "y == w"]
    proof.algebra("g*(1 - x) >= d*x*(1 - y)", same, x="q^d", y="q^g", **powers)


discount = _of_numbers(
    "signals/failures-against-positives",
    title="Failing within d steps, against surviving them and showing a positive",
    given=["q >= 0", "d >= 0", "g > 0"],
    shows="g*(1 - q^d) >= d*q^d*(1 - q^g)",
    proof=_discount,
)


def _shares(proof: Proof) -> None:
    kept = {"K": "max(c*x - y, 0)"}
    proof.have("max(c*x - y, 0) >= 0 and max(c*x - y, 0) >= c*x - y")
    proof.algebra("S - r >= 0", ["S*z1 == r*x", "x == z0 + z1", "z0 >= 0", "x > 0", "S > 0"])
    proof.algebra("S*v1 <= r*y", ["(S + H)*v1 == r*y", "H >= 0", "v1 >= 0"])
    proof.algebra("A*(S - r)*K >= 0 and A*r*K >= 0", ["S - r >= 0", "r >= 0", "K >= 0", "A >= 0"], **kept)
    split = ["K >= c*x - y", "S*z1 == r*x"]
    for share, bound, given in (
        ("(S - r)", "S*(c*z0 - v0)", ["S - r >= 0", "x == z0 + z1", "y == v0 + v1", "S*v1 <= r*y"]),
        ("r", "S*c*z1 - (S + H)*v1", ["r >= 0", "(S + H)*v1 == r*y"]),
    ):
        proof.algebra(f"{share}*K >= {bound}", [*split, *given], **kept)
        proof.algebra("A*e >= A*f", ["e >= f", "A >= 0"], e=f"{share}*{kept['K']}", f=bound)


shares = _of_numbers(
    "signals/surplus-in-two-shares",
    title="A cell's surplus, shared between its negatives and its positives",
    where={"low": "A*(S - r)*max(c*x - y, 0)", "high": "A*r*max(c*x - y, 0)"},
    given=[
        "A >= 0 and S > 0 and H >= 0 and r >= 0 and x > 0 and z0 >= 0 and v1 >= 0",
        "x == z0 + z1 and y == v0 + v1 and S*z1 == r*x and (S + H)*v1 == r*y",
    ],
    shows="low >= 0 and high >= 0 and low >= A*S*(c*z0 - v0) and high >= A*(S*c*z1 - (S + H)*v1)",
    proof=_shares,
    example=Instance(
        {"A": "1", "S": "2", "H": "0", "r": "1", "c": "1", "x": "2", "y": "2"}
        | dict.fromkeys(("z0", "z1", "v0", "v1"), "1")
    ),
)

_FROM_TWO_CELLS = ["low >= A*S*(c*z - v)", "high >= C*(S*c*z - (S + H)*v)"]


def _covered(proof: Proof) -> None:
    with proof.case("c*w <= v"):
        proof.have("max(c*w - v, 0) == 0")
    surplus = proof.have("max(c*w - v, 0) == c*w - v")
    proof.algebra("c >= 0", ["c*w > v", "v >= 0", "w >= 0"])
    gap = proof.algebra(
        "X*(c*w - v) <= X*c*z - (X + Y)*v",
        ["(X + Y)*w <= X*z", "c >= 0", "Y >= 0", "c*w > v"],
        X="(A + C)*S",
        Y="C*H",
    )
    proof.done([gap, surplus, *_FROM_TWO_CELLS])


covered = _of_numbers(
    "signals/shares-cover-a-cell",
    title="The two shares that reach a cell cover its surplus",
    given=[
        "A >= 0 and C >= 0 and S > 0 and H >= 0 and v >= 0 and w >= 0 and low >= 0 and high >= 0",
        *_FROM_TWO_CELLS,
        "((A + C)*S + C*H)*w <= (A + C)*S*z",
    ],
    shows="S*(A + C)*max(c*w - v, 0) <= low + high",
    proof=_covered,
    example=Instance(dict.fromkeys(("A", "C", "S", "c", "z", "w", "v", "low", "high"), "1") | {"H": "0"}),
)

_INNER = "forall j in 0..M - 1: f(j + 1) <= g(j + 1) - high(j + 1) + high(j)"


def _passed_up(proof: Proof) -> None:
    partial_sums = "forall i in 0..M: sum(f(j), j, 0, i) + high(i) <= sum(g(j), j, 0, i)"
    with proof.induction(partial_sums) as before:
        proof.done([before, proof.at(_INNER, "i")])
    proof.done([proof.at(partial_sums, "M"), "f(M + 1) <= high(M)"])


passed_up = _of_numbers(
    "signals/shares-passed-up",
    title="A sum whose terms each pass a share to the next covers a longer one",
    integers=["M"],
    functions=["f(j)", "g(j)", "high(j)"],
    given=["M >= 0", "f(0) <= g(0) - high(0)", _INNER, "f(M + 1) <= high(M)"],
    shows="sum(f(j), j, 0, M + 1) <= sum(g(j), j, 0, M)",
    proof=_passed_up,
    example=Instance({"M": "1"}, {"f(j)": "0", "g(j)": "1", "high(j)": "0"}),
)

SPLITS = (
    "forall j in 0..M: x(j) > 0 and y(j) >= 0 and x(j) == z(j) + z(j + 1) and y(j) == v(j) + v(j + 1) "
    "and S*z(j + 1) == (a + j)*x(j) and (S + H)*v(j + 1) == (a + j)*y(j) "
    "and (S + (a + j + 1)*d)*w(j + 1) <= S*z(j + 1)"
)
SIGNS = "forall j in 0..M + 1: 0 <= w(j) <= z(j) and v(j) >= 0"


def _split(proof: Proof, j: str) -> None:
    proof.at(SPLITS, j)
    proof.at(SIGNS, j)
    proof.at(SIGNS, f"{j} + 1")
    halves = {f"{name}{step}": f"{name}({j} + {step})" for name in "zv" for step in "01"}
    proof.use(shares, A=f"binomial(M, {j})", r=f"a + {j}", x=f"x({j})", y=f"y({j})", **halves)


def _join(proof: Proof, j: str, stayed: str, low: str) -> None:
    """The cell j + 1 is reached by `stayed` histories from its own count, and by the others from j."""
    rose, cell = f"binomial(M, {j})", {name: f"{name}({j} + 1)" for name in "zwv"}
    proof.rule("binomial-step", a="M", b=j)
    proof.algebra(
        "C*H <= (A + C)*(a + i + 1)*d",
        ["(i + 1)*A == (M - i)*C", "H <= (a + M + 1)*d", "0 <= i <= M", "a >= 0", "d >= 0", "C >= 0"],
        A=stayed,
        C=rose,
        i=j,
    )
    both = {"X": f"{stayed} + {rose}"}
    thinned = ["Y <= X*r", "(S + r)*w <= S*z", "X >= 0", "w >= 0"]
    proof.algebra("(X*S + Y)*w <= X*S*z", thinned, Y=f"{rose}*H", r=f"(a + {j} + 1)*d", **both, **cell)
    proof.use(covered, A=stayed, C=rose, low=low, high=f"high({j})", **cell)
    proof.rule("binomial-pascal", a="M", b=j)
    sides = {"e": "max(c*{w} - {v}, 0)".format(**cell), "r": f"{low} + high({j})"}
    proof.algebra("S*Y*e <= r", ["S*X*e <= r", "X == Y"], Y=f"binomial(M + 1, {j} + 1)", **both, **sides)


def _no_more_surplus(proof: Proof) -> None:
    proof.let({"low(j)": "(S - a - j)*now(j)", "high(j)": "(a + j)*now(j)"})
    with proof.show("S*later(0) <= low(0)"):
        _split(proof, "0")
        proof.use(covered, A="1", C="0", low="low(0)", high="0", z="z(0)", w="w(0)", v="v(0)")
    with proof.show("forall i in 0..M - 1: S*later(i + 1) <= low(i + 1) + high(i)"):
        _split(proof, "i")
        _split(proof, "i + 1")
        _join(proof, "i", "binomial(M, i + 1)", "low(i + 1)")
    with proof.show("S*later(M + 1) <= high(M)"):
        _split(proof, "M")
        _join(proof, "M", "0", "0")
    proof.use(passed_up, f="j -> S*later(j)", g="j -> S*now(j)", high="j -> high(j)")
    proof.algebra("e <= f", ["S*e <= S*f", "S > 0"], e="sum(later(j), j, 0, M + 1)", f="sum(now(j), j, 0, M)")


no_more_surplus = _of_numbers(
    "signals/no-more-surplus",
    title="One more signal, with enough failures, adds no surplus",
    integers=["M"],
    functions=[f"{name}(j)" for name in "xyzwv"],
    where={
        "now(j)": "binomial(M, j)*max(c*x(j) - y(j), 0)",
        "later(j)": "binomial(M + 1, j)*max(c*w(j) - v(j), 0)",
    },
    given=["M >= 0 and a > 0 and S > 0 and d >= 0", "0 <= H <= (a + M + 1)*d", SPLITS, SIGNS],
    shows="sum(later(j), j, 0, M + 1) <= sum(now(j), j, 0, M)",
    proof=_no_more_surplus,
    example=Instance(
        {"M": "0", "a": "1", "S": "2", "H": "0", "d": "0", "c": "2"},
        {"x(j)": "2", "y(j)": "2", "z(j)": "1", "w(j)": "1", "v(j)": "1"},
    ),
)

SPENT = {"spent(r)": "d*r*(A + m)/(m*(A + r))"}

schedule = _of_numbers(
    "signals/failures-spread-over-signals",
    title="One step's failures, spread over its m signals so that each has enough",
    where=SPENT,
    given=["A > 0", "0 <= i <= m - 1", "0 <= d <= H", "m*H <= (A + m)*d"],
    shows="0 <= spent(i) <= H and spent(i) <= spent(i + 1) "
    "and H - spent(i) <= (A + i + 1)*(spent(i + 1) - spent(i))",
)

CLAIMS = [discount, shares, covered, passed_up, no_more_surplus, schedule]
