"""The printed proof of Theorem 4.3, which puts fully effective treatments into Theorem 4.5."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.theorem_4_5.statement import case_1
from verify import Claim, Instance, Model, Proof
from verify.library.basics.utility_shape import survival_concave

_step = partial(
    Claim,
    kind="step",
    source="Proof of Theorem 4.3 (thm:one_tim_alloc_special)",
    model=Model("g-decaying", "1 - (1 - p)^gamma"),
    where={"C": "2 + gamma + 1/gamma + G", "tw": "tstar_general(gamma)"},
    expected="proved",
)
# After its first display the proof is algebra, so these steps hold for any C and t_wu of the right sign.
_algebra = partial(_step, model=Model(), where={})

_FROM_GENERAL = "T - (t + 1) >= (t - tw)/(1 + C*(tw + 1)/(2*t - tw + 1))"
_RELAXED = "T - (t + 1) >= (t - tw)/(1 + C*({} + 1)/T)"
_LATE = ["C >= 0", "0 <= tw <= t", "1 <= t < T", "t >= (T + tw - 1)/2"]

slope = _step(
    "theorem-4.3/slope",
    title="The slope at 0 is T - t - 1",
    model=Model(),
    where={},
    shows="slope(t + 1) == T - t - 1",
)


def _from_general(proof: Proof) -> None:
    proof.have("tw >= 0")
    proof.algebra("1 + c*(w + 1)/(2*t - w + 1) > 0", ["0 <= w <= t", "c >= 0"], c="C", w="tw")
    with proof.show("forall i in 1..T: concave(u(p, i))"):
        proof.use(survival_concave, m="T - i")
    proof.use(case_1, l1="1", l2="1", later="t + 1")
    proof.use(slope)
    threshold = "(t - tw)/(1 + C*(tw + 1)/(2*t - tw + 1))"
    proof.algebra(
        "T - t - 1 >= y",
        ["t < w or x >= y", "t >= w", "x == T - t - 1"],
        w="tw",
        x="slope(t + 1)",
        y=threshold,
    )


from_general = _step(
    "theorem-4.3/from-the-general-theorem",
    title="Theorem 4.5 with λ₁ = λ₂ = 1",
    source="Proof of Theorem 4.3 (eq:_proof_from_general_thm)",
    reading="Waiting gains, and t is past t_wu. The proof passes over earlier times, which are below t*.",
    given=["gamma > 1", "W(t + 1) > W(t)", "t >= tw"],
    shows=_FROM_GENERAL,
    proof=_from_general,
    example=Instance({"G": "50", "gamma": "2", "T": "30", "t": "5", "B": "1/5"}, prior="beta(1,51)"),
)

relaxed_as_printed = _algebra(
    "theorem-4.3/stray-k",
    title="The relaxed bound, with k",
    reading="This proof defines no k. We allow any count up to t_wu, the range of the cutoff.",
    given=[*_LATE, _FROM_GENERAL, "0 <= k <= tw"],
    shows=_RELAXED.format("k"),
    typo=True,
    expected="refuted",
    witness=Instance({"C": "6", "tw": "2", "t": "5", "T": "7", "k": "0"}),
    comment="The relaxed bound has k where it needs t_wu. The next display goes on with t_wu.",
)

relaxed = _algebra(
    "theorem-4.3/relaxed",
    title="The relaxed bound, with t_wu",
    mends=relaxed_as_printed.id,
    given=[*_LATE, _FROM_GENERAL],
    shows=_RELAXED.format("tw"),
)

solved = _algebra(
    "theorem-4.3/solved-for-t",
    title="The relaxed bound, solved for t",
    given=[*_LATE, _RELAXED.format("tw")],
    shows="t + 1 <= (T + (tw + 1)*(C + 1))/(2 + (tw + 1)*C/T) == T/2 + (tw + 1)*(C/2 + 1)/(2 + (tw + 1)*C/T) "
    "<= T/2 + (tw + 1)*(1/2 + C/4)",
)


def _looser(proof: Proof) -> None:
    proof.have("tw >= 0")
    bound = "T/2 + (w + 1)*(1/2 + c/4)"
    proof.algebra(f"{bound} > (T + w - 1)/2 and {bound} > w", ["w >= 0", "c >= 2", "T >= 1"], w="tw", c="C")


looser = _step(
    "theorem-4.3/the-looser-bound",
    title="That bound is t*, and exceeds the other",
    reading="It exceeds t_wu too, which covers the times that the proof passes over.",
    given=["gamma > 1"],
    shows="tstar(G, gamma) == T/2 + (tw + 1)*(1/2 + C/4) > (T + tw - 1)/2 and tstar(G, gamma) > tw",
    proof=_looser,
)


def _gain_ends_before_bound(proof: Proof) -> None:
    proof.have("tw >= 0")
    values = {"w": "tw", "c": "C"}
    before = "t + 1 < T/2 + (w + 1)*(1/2 + c/4)"
    signs = ["w >= 0", "c >= 2", "1 <= t <= T - 1"]
    with proof.case("t < tw"):
        proof.done([proof.algebra(before, [*signs, "t < w"], **values)])
    with proof.case("t < (T + tw - 1)/2"):
        proof.done([proof.algebra(before, [*signs, "t < (T + w - 1)/2"], **values)])
    proof.use(from_general)
    proof.use(relaxed, C="C", tw="tw")
    proof.use(solved, C="C", tw="tw")
    proof.done(
        [proof.algebra(before, [*signs, "t + 1 <= T/2 + (w + 1)*(c/2 + 1)/(2 + (w + 1)*c/T)"], **values)]
    )


gain_ends_before_bound = _step(
    "theorem-4.3/gain-ends-before-the-bound",
    title="A step that gains ends before t*",
    reading="This is what the cases give together. It is one step sharper than the theorem.",
    given=["gamma > 1", "W(t + 1) > W(t)"],
    shows="t + 1 < tstar(G, gamma)",
    proof=_gain_ends_before_bound,
    example=Instance({"G": "100", "gamma": "2", "T": "5", "t": "1", "B": "1/10000"}, prior="beta(1,101)"),
)

CLAIMS = [slope, from_general, relaxed_as_printed, relaxed, solved, looser, gain_ends_before_bound]

DISPLAYS = [
    Display("theorem-4.3", "the one-time welfare W", "definition"),
    Display("theorem-4.3", "def:G_decaying", "definition"),
    Display("theorem-4.3", "the bound t*", "claim", "theorem-4.3"),
    Display("theorem-4.3", "eq:_proof_from_general_thm", "claim", from_general.id),
    Display("theorem-4.3", "the relaxed bound", "claim", relaxed_as_printed.id),
    Display("theorem-4.3", "the bound solved for t + 1", "claim", solved.id),
]
