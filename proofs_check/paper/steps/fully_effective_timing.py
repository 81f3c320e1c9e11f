"""The printed proof of Theorem 4.3, which puts fully effective treatments into Theorem 4.5."""

from functools import partial

from proofs_check.displays import Display
from verify import Claim, Instance, Model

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

from_general = _step(
    "theorem-4.3/from-the-general-theorem",
    title="Theorem 4.5 with λ₁ = λ₂ = 1",
    source="Proof of Theorem 4.3 (eq:_proof_from_general_thm)",
    reading="Waiting gains, and t is past t_wu. The proof passes over earlier times, which are below t*.",
    given=["gamma > 1", "W(t + 1) > W(t)", "t >= tw"],
    shows=_FROM_GENERAL,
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

looser = _step(
    "theorem-4.3/the-looser-bound",
    title="That bound is t*, and exceeds the other",
    reading="It exceeds t_wu too, which covers the times that the proof passes over.",
    given=["gamma > 1"],
    shows="tstar(G, gamma) == T/2 + (tw + 1)*(1/2 + C/4) > (T + tw - 1)/2 and tstar(G, gamma) > tw",
)

CLAIMS = [slope, from_general, relaxed_as_printed, relaxed, solved, looser]

DISPLAYS = [
    Display("theorem-4.3", "the one-time welfare W", "definition"),
    Display("theorem-4.3", "def:G_decaying", "definition"),
    Display("theorem-4.3", "the bound t*", "claim", "theorem-4.3"),
    Display("theorem-4.3", "eq:_proof_from_general_thm", "claim", from_general.id),
    Display("theorem-4.3", "the relaxed bound", "claim", relaxed_as_printed.id),
    Display("theorem-4.3", "the bound solved for t + 1", "claim", solved.id),
]
