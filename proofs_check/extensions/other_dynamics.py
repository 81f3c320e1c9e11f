"""Half the horizon beyond tail priors and beyond the paper's dynamics: every Beta prior, m signals a step."""

from functools import partial

from verify import Claim, Instance, Model
from verify.library.one_time.late_times import BETA_PRIOR, TAIL_PRIOR
from verify.library.stating import LINEAR_DYNAMICS, following

_GAIN = "W(t + 1) > W(t)"
_VALUES = {"T": "20", "t": "1", "B": "1/10000"}
_DYNAMICS = {"m": "2", "n0": "1", "theta": "2"}
_extension = partial(Claim, kind="extension", expected="proved")


beta_prior = _extension(
    "beta-half-horizon",
    title="Under any Beta prior, wait less than half the horizon",
    reading="Treatments are fully effective and s = p.",
    model=Model("beta(a, b)"),
    given=[_GAIN],
    shows="T > 2*t + 1 + a",
    proof=following(BETA_PRIOR.no_gain),
    example=Instance({**_VALUES, "a": "1", "b": "100"}),
    comment="This covers the prior that the paper fits to the NELS data, which is not G-decaying.",
)

many_signals = _extension(
    "beta-half-horizon/any-dynamics",
    title="The same with m signals a step, and any survival (1 - p)^θ",
    reading="By time t each person has shown m·t + n0 signals.",
    model=Model("beta(a, b)", **LINEAR_DYNAMICS),
    given=["m >= 1", _GAIN],
    shows="m*(T - 2*t - 1) > n0 + a",
    proof=following(BETA_PRIOR.no_gain),
    example=Instance({**_VALUES, **_DYNAMICS, "a": "1", "b": "100"}),
    comment="However many signals a step brings, waiting past half the horizon never gains.",
)

tail_prior = _extension(
    "half-horizon/any-dynamics",
    title="Under a tail prior, with m signals a step and any survival (1 - p)^θ",
    reading="By time t each person has shown m·t + n0 signals. Any γ > 0 will do.",
    model=Model(TAIL_PRIOR.prior, TAIL_PRIOR.signal, **LINEAR_DYNAMICS),
    given=["m >= 1", _GAIN],
    shows="m*(T - 2*t - 1) > n0 + 1",
    proof=following(TAIL_PRIOR.no_gain),
    example=Instance({**_VALUES, **_DYNAMICS, "G": "100", "gamma": "2"}),
    comment="With m = 1 and n0 = 0 this is the half-horizon bound, so that holds for every θ and every γ.",
)

two_signals = _extension(
    "half-horizon/with-two-signals",
    title="Half the horizon, with two signals a step",
    model=Model(TAIL_PRIOR.prior, observations="2*t"),
    given=[_GAIN],
    shows="2*(t + 1) < T",
    expected="refuted",
    witness=Instance({"G": "100", "T": "4", "t": "1", "B": "10^-7"}),
    comment="With two signals a step, the step that ends at half the horizon can gain.",
)

CLAIMS = [beta_prior, many_signals, tail_prior, two_signals]
