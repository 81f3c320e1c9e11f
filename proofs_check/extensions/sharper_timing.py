"""Beyond Theorem 4.3: one condition on a gain from waiting that implies its bound, and two explicit forms."""

from functools import partial

from proofs_check.paper.theorem_4_5.our_proof import one_step_in_case_2
from verify import Claim, Instance, Model, Proof
from verify.library.basics.utility_shape import survival_concave
from verify.library.cells.cell_sums import cutoff_brackets, cutoff_range, occupied
from verify.library.cells.geometric_tails import logarithms, power_of_cutoff
from verify.library.one_time.waiting_gain import CELLS, GAIN, SIGNAL, balance
from verify.library.posteriors.tail_caps import CAP, capped, last_factor
from verify.library.posteriors.utility_gap import utility_gap

_WHERE = {
    **CAP,
    "K(i)": "1/(i + 2) + (1 + gamma/2 + G)/(gamma*(t - i) + t + 1)",
    "kappa": "ln(1/B)/ln(1 + 1/gamma)",
}
_KAPPA = {"kappa": _WHERE["kappa"]}
_ALLOWS = "({0} == 0 or cap({0}) >= B) and ({0} + 1)*(T - t - 1)*min(1, K({0})) > t - {0}"
_ALLOWED = ["gamma >= 1", "G >= 0", "0 < B <= 1", "1 <= t < T", "0 <= k <= t", _ALLOWS.format("k")]
_EXPLICIT = "t + 1 < T/2 + (kappa + 1)*(1 + (1 + gamma/2 + G)/(gamma + 1))/2"

_VALUES = {"T": "20", "t": "1", "B": "1/10000", "gamma": "2", "G": "100"}
_STEEP = "beta(1, 101)"
_extension = partial(
    Claim,
    kind="extension",
    model=Model("g-decaying", SIGNAL),
    expected="proved",
    example=Instance(_VALUES, prior=_STEEP),
)
_of_numbers = partial(
    _extension, model=Model(), where=_WHERE, given=_ALLOWED, example=Instance({**_VALUES, "k": "1"})
)


def _utility_is_standard(proof: Proof) -> None:
    with proof.show("forall i in 1..T: concave(u(p, i))"):
        proof.use(survival_concave, m="T - i")
    proof.have("slope(t + 1) == T - t - 1")


def _by_the_count(proof: Proof) -> None:
    _utility_is_standard(proof)
    proof.done([proof.use(one_step_in_case_2, l1="1"), "slope(t + 1) == T - t - 1"])


by_the_count = _extension(
    "sharper-timing/by-the-count",
    title="A gain needs a high cutoff, under any prior",
    model=Model("atomless", SIGNAL),
    given=GAIN,
    shows="(k + 1)*(T - t - 1) > t - k",
    proof=_by_the_count,
    example=Instance({"T": "20", "t": "1", "k": "1", "B": "1/10000", "gamma": "2"}, prior=_STEEP),
)


def _by_the_decay(proof: Proof) -> None:
    _utility_is_standard(proof)
    proof.let(CELLS)
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    proof.use(occupied, t="t + 1")
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("m > 0")
    proof.have("low <= 1 and high <= 1", by=[])
    proof.use(balance, l1="1")
    proof.use(utility_gap, l1="1", l2="1")
    proof.algebra(
        "a*(T - t - 1)*c > b",
        [
            "a*(x - y) > b*z*(r - y)",
            "x - y <= L*(1 - y)*z*c",
            *("L == T - t - 1", "r == 1", "y <= 1", "z > 0", "a > 0"),
        ],
        a="k + 1",
        b="t - k",
        c="K(k)",
        x="high",
        y="low",
        z="m",
        r="max(1, high)",
        L="slope(t + 1)",
    )


by_the_decay = _extension(
    "sharper-timing/by-the-decay",
    title="A gain needs a high cutoff or a steep prior",
    where=_WHERE,
    given=["gamma >= 1", *GAIN],
    shows="(k + 1)*(T - t - 1)*K(k) > t - k",
    proof=_by_the_decay,
    example=Instance({**_VALUES, "k": "1"}, prior=_STEEP),
)


def _at_the_cutoff(proof: Proof) -> None:
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    with proof.show("k != 0 implies cap(k) >= B"):
        proof.use(cutoff_brackets)
        proof.done([proof.have("tail(t, k) >= B"), proof.use(capped)])
    proof.use(by_the_count)
    proof.use(by_the_decay)
    proof.algebra("a*min(1, c) > b", ["a > b", "a*c > b"], a="(k + 1)*(T - t - 1)", b="t - k", c="K(k)")


at_the_cutoff = _extension(
    "sharper-timing/at-the-cutoff",
    title="The count that allows a gain is the cutoff",
    where=_WHERE,
    given=by_the_decay.given,
    shows=_ALLOWS.format("k"),
    proof=_at_the_cutoff,
    example=by_the_decay.example,
)


def _theorem(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(at_the_cutoff, k="cutoff(t)")
    proof.witness("cutoff(t)")


theorem = _extension(
    "sharper-timing",
    title="A sharper condition for a gain from waiting",
    reading="The hypotheses are those of Theorem 4.3, with γ = 1 allowed. cap(c) is the most mass that can "
    "have c or more positives at time t.",
    where=_WHERE,
    given=["gamma >= 1", "W(t + 1) > W(t)"],
    shows=f"exists c in 0..t: {_ALLOWS.format('c')}",
    proof=_theorem,
    comment="A step of waiting gains only if some count is both within the budget's reach and high enough. "
    "This implies Theorem 4.3, and often rules out late times where t* is past the horizon.",
)


def _count_is_small(proof: Proof) -> None:
    proof.have("cap(0) <= 1")
    with proof.induction("forall i in 0..t: (1 + 1/gamma)^i*cap(i) <= 1"):
        last_factor(proof)
        proof.have("(1 + 1/gamma)^(i + 1) == (1 + 1/gamma)*(1 + 1/gamma)^i")
        ratio = "(1 + 1/gamma)*gamma*(t - i)/(gamma*(t - i) + t)"
        proof.algebra(f"0 <= {ratio} <= 1", ["gamma > 0", "0 <= i < t"])
        before = "(1 + 1/gamma)^i*cap(i)"
        proof.algebra("x*r <= 1", ["x <= 1", "0 <= r <= 1"], x=before, r=ratio)
        proof.algebra(
            "y*b == x*a",
            ["y == x", "b == a"],
            x="(1 + 1/gamma)*(1 + 1/gamma)^i",
            y="(1 + 1/gamma)^(i + 1)",
            a="cap(i)*gamma*(t - i)/(gamma*(t - i) + t)",
            b="cap(i + 1)",
        )
    with proof.show("(1 + 1/gamma)^k*B <= 1"):
        with proof.case("k == 0"):
            proof.have("(1 + 1/gamma)^k == 1")
        proof.at("forall i in 0..t: (1 + 1/gamma)^i*cap(i) <= 1", "k")
        proof.algebra("x*B <= 1", ["x*a <= 1", "B <= a", "x > 0"], x="(1 + 1/gamma)^k", a="cap(k)")
    proof.use(logarithms, r="1 + 1/gamma", c="k", a="1", b="B")
    _below_kappa(proof, "k")


def _below_kappa(proof: Proof, count: str) -> None:
    proof.have("ln(1 + 1/gamma) > 0")
    proof.algebra("c <= x/y", ["c*y <= x", "y > 0"], c=count, x="ln(1/B)", y="ln(1 + 1/gamma)")


def _allowed_is_early(proof: Proof) -> None:
    _count_is_small(proof)
    proof.let(e="1 + gamma/2 + G", width="gamma*(t - k) + t + 1")
    proof.algebra("a*c > b", ["a*min(1, c) > b", "a >= 0"], a="(k + 1)*(T - t - 1)", b="t - k", c="K(k)")
    proof.have("width > 0")
    proof.algebra(
        "x*(1 + (k + 1)*c) > y",
        ["(k + 1)*x*(1/(k + 2) + c) > y", "x >= 0", "k >= 0"],
        x="T - t - 1",
        y="t - k",
        c="e/width",
    )
    proof.algebra(
        "y < x + r/g",
        ["x*(1 + r/D) > y", "D >= g*y", "D > 0", "x >= 0", "r >= 0", "g > 0"],
        x="T - t - 1",
        y="t - k",
        r="(k + 1)*e",
        g="gamma + 1",
        D="width",
    )
    proof.algebra(
        "t + 1 < T/2 + (w + 1)*(1 + c)/2",
        ["t - k < T - t - 1 + (k + 1)*c", "k <= w", "c >= 0"],
        w="kappa",
        c="e/(gamma + 1)",
    )


allowed_is_early = _of_numbers(
    "sharper-timing/allowed-times-are-early",
    title="The condition implies the explicit bound",
    shows=_EXPLICIT,
    proof=_allowed_is_early,
)


def _nowhere_weaker(proof: Proof) -> None:
    proof.use(allowed_is_early)
    proof.algebra("ln(x) >= 1 - 1/x", ["x > 0"], x="1 + 1/gamma")
    proof.algebra("y >= 1/(gamma + 1)", ["y >= 1 - 1/(1 + 1/gamma)", "gamma > 0"], y="ln(1 + 1/gamma)")
    proof.algebra("ln(1/B) >= 0", ["0 < B <= 1"])
    logs = {"x": "ln(1/B)", "y": "ln(1 + 1/gamma)"}
    proof.algebra("0 <= x/y <= (gamma + 1)*x", ["y >= 1/(gamma + 1)", "x >= 0", "gamma > 0"], **logs)
    factors = {"c": "(1 + (1 + gamma/2 + G)/(gamma + 1))/2", "d": "G/4 + (gamma + 1/gamma)/4 + 1"}
    proof.algebra("0 <= {c} <= {d}".format(**factors), ["gamma >= 1", "G >= 0"])
    proof.algebra(
        "t + 1 < T/2 + d*(w + 1)",
        ["t + 1 < T/2 + (v + 1)*c", "0 <= v <= w", "0 <= c <= d"],
        v="kappa",
        w="tstar_general(gamma)",
        **factors,
    )


nowhere_weaker = _of_numbers(
    "sharper-timing/nowhere-weaker",
    title="The condition implies the bound of Theorem 4.3",
    shows="t + 1 < tstar(G, gamma)",
    proof=_nowhere_weaker,
    comment="Every time that the sharper condition allows is before t*, whatever the parameters.",
)


def _explicit(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(at_the_cutoff, k="cutoff(t)")
    proof.use(allowed_is_early, k="cutoff(t)")


explicit = _extension(
    "explicit-timing",
    title="Theorem 4.3 with smaller constants",
    where=_KAPPA,
    given=theorem.given,
    shows=_EXPLICIT,
    proof=_explicit,
    comment="It has the form of t*, and never exceeds it.",
)


def _without_g(proof: Proof) -> None:
    proof.have("alive(t) <= 1")
    power_of_cutoff(proof, "1")
    _below_kappa(proof, "cutoff(t)")
    proof.use(by_the_count, k="cutoff(t)")
    proof.algebra(
        "t + 1 < (T + 1)*(w + 1)/(w + 2)",
        ["(c + 1)*(T - t - 1) > t - c", "0 <= c <= w", "t < T"],
        c="cutoff(t)",
        w="kappa",
    )


without_g = _extension(
    "timing-without-g",
    title="A bound on the best time with no G in it",
    model=Model("non-increasing", SIGNAL),
    where=_KAPPA,
    given=["W(t + 1) > W(t)"],
    shows="t + 1 < (T + 1)*(kappa + 1)/(kappa + 2)",
    proof=_without_g,
    example=Instance({"T": "20", "t": "1", "B": "1/10000", "gamma": "2"}, prior="beta(1, 3)"),
    comment="Under every non-increasing prior, and for every γ > 0, the best time is within a fixed fraction "
    "of the horizon, as the paper's informal theorem has it.",
)

CLAIMS = [
    theorem,
    nowhere_weaker,
    explicit,
    without_g,
    by_the_count,
    by_the_decay,
    at_the_cutoff,
    allowed_is_early,
]
