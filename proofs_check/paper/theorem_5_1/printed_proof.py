"""The printed proof of Theorem 5.1, outside its four lemmas."""

from dataclasses import replace

from proofs_check.paper.citation import citing
from proofs_check.paper.lemma_e5 import monotone_in_k
from verify import Claim, Instance, Proof
from verify.library.over_time.policies import (
    GAIN,
    MOVES,
    NO_EMPTY_CELLS,
    STANDARD,
    VALUES,
    example,
    policy,
    total,
)
from verify.library.over_time.single_crossing import staircase
from verify.library.over_time.staircase_policies import ONE_SPLIT, UPWARD, optimal_path
from verify.library.over_time.stopping_thresholds import thresholds

_STEP = "Proof of Theorem 5.1, Step"

higher_utility = Claim(
    "theorem-5.1/higher-utility",
    kind="step",
    title="More positives, more utility now",
    source=f"{_STEP} 2 (step:first_treat_higher_k)",
    reading="'More utility' is read as 'at least as much', which is what Lemma E.5 gives.",
    model=STANDARD,
    shows="U(t, k + 1) >= U(t, k)",
    expected="proved",
    proof=citing(monotone_in_k),
    example=example("T prior signal utility", t="1", k="0"),
)

higher_gain = Claim(
    "theorem-5.1/exchange",
    kind="special-case",
    title="A stronger premise that would give Step 2",
    source=f"{_STEP} 2 (step:first_treat_higher_k)",
    reading="The paper does not print this formula. Step 2 says that treating the one with more positives "
    "yields more utility, and infers that the optimum treats from the top. Of the utility now, that is "
    "true, but the inference does not follow. It follows if the comparison is of the total, where whoever "
    "is left can still be treated later, and that is the reading here. gain is what treating now adds to "
    "waiting, when the budget has the price l.",
    model=STANDARD,
    functions=["V(t, k)"],
    where=MOVES | GAIN,
    given=[NO_EMPTY_CELLS, "l >= 0", *VALUES],
    shows="forall t in 1..T: forall k in 0..t - 1: gain(t, k + 1) >= gain(t, k)",
    expected="refuted",
    witness=Instance(
        {"T": "2", "l": "1/10"},
        {
            "V(1, 0)": "440099501/500000000",
            "V(1, 1)": "449900997/500000000",
            "V(t, k)": "if(t == 2, (k + 1)/7 - 1/10, 0)",
        },
        prior="beta(1,3)",
        signal="p",
        utility="if(t == 1, min(1, 100*p), p)",
    ),
    comment="The paper does not claim this. It shows that Step 2 cannot be mended by comparing totals: the "
    "value of waiting can rise with the number of positives faster than the utility does.",
)

same_sign = Claim(
    "theorem-5.1/exchange-keeps-the-sign",
    kind="repair",
    mends="theorem-5.1/step-2-reason-alone",
    title="A gain stays a gain higher up",
    model=STANDARD,
    functions=higher_gain.functions,
    where=higher_gain.where,
    given=higher_gain.given,
    shows=staircase("gain")[0],
    expected="proved",
    proof=citing(thresholds),
    example=example("T l V prior signal utility"),
    comment="The gain need not rise with k, but it changes sign only once, which is all that Step 2 needs.",
)

reason_alone = replace(
    same_sign,
    id="theorem-5.1/step-2-reason-alone",
    kind="step",
    mends="",
    title="Step 2, from its stated reason",
    source=higher_gain.source,
    reading="Step 2 uses only that the utility is non-decreasing in p, so only that is assumed here. This "
    "tests the inference, not the theorem: the witness has a utility that rises with time.",
    model=replace(STANDARD, utility="increasing"),
    expected="refuted",
    proof=None,
    example=None,
    witness=Instance(
        {"T": "2", "l": "1/10"},
        {"V(1, 0)": "9/10", "V(1, 1)": "67/50", "V(t, k)": "if(t == 2, k + 9/10, 0)"},
        prior="beta(1,3)",
        signal="p",
        utility="if(t == 1, 1, 7*p)",
    ),
    comment="This is a gap, not a false sentence: Step 2's premise and conclusion are both true, but the one "
    "does not give the other. It compares the utilities of treating now, and ignores that whoever is left "
    "can be treated later.",
)


def _on_the_path(name: str, title: str, step: str, shows: str) -> Claim:
    return replace(
        optimal_path,
        id=f"theorem-5.1/{name}",
        kind="step",
        title=title,
        source=f"{_STEP} {step}",
        reading="For the optimal policy that Theorem 5.1 picks, and for any other that follows a price and "
        "breaks ties in the same order.",
        shows=shows,
        proof=citing(optimal_path),
    )


from_the_top = _on_the_path("from-the-top", "The optimum treats from the top", "2", UPWARD)
one_split = _on_the_path("one-split-time", "Cells are split at one time only", "6", ONE_SPLIT)


def _move_to_an_end(proof: Proof) -> None:
    with proof.case("w1*c2 - w2*c1 >= 0"):
        proof.have("up*(w1*c2 - w2*c1) >= 0")
    proof.algebra("down*slope >= 0", ["down <= 0", "slope <= 0"], slope="w1*c2 - w2*c1")


two_splits = Claim(
    "theorem-5.1/two-split-cells",
    kind="step",
    title="Of two split cells, one can go to an end",
    source=f"{_STEP} 6",
    reading="Treating more in the two cells changes the spending at the rates c1 and c2, and the welfare at "
    "w1 and w2. Move by z along (c2, -c1). At z = down and z = up, one cell is treated fully or not at all.",
    where={"change(a, b, z)": "a*z*c2 - b*z*c1"},
    given=["down <= 0 <= up"],
    shows="change(c1, c2, up) == 0 and change(c1, c2, down) == 0 "
    "and (change(w1, w2, up) >= 0 or change(w1, w2, down) >= 0)",
    expected="proved",
    proof=_move_to_an_end,
    example=example("", c1="1", c2="1", w1="1", w2="2", down="-1", up="1"),
)

every_optimum = Claim(
    "staircase/every-optimum",
    kind="extension",
    title="Every optimal policy treats from the top",
    reading="The policy is within the budget and attains the bound of weak duality, so it is optimal.",
    model=STANDARD,
    functions=["V(t, k)", "m(t, k)", "x(t, k)"],
    where=MOVES | GAIN,
    given=[
        *higher_gain.given,
        *policy(),
        f"{total('x(t, k)')} <= B",
        f"{total('x(t, k)*U(t, k)')} == l*B + n(1, 0)*V(1, 0) + n(1, 1)*V(1, 1)",
    ],
    shows=UPWARD,
    expected="refuted",
    witness=Instance(
        {"T": "1", "B": "1/10", "l": "1"},
        {"V(t, k)": "0", "m(1, 0)": "1/6", "m(1, 1)": "5/6", "x(1, 0)": "1/10", "x(1, 1)": "0"},
        prior="density(max(0, 2*p - 1))",
        signal="p",
        utility="min(1, 2*p)",
    ),
    comment="Where the utility is flat, it does not matter who is treated. So Theorem 5.1 and Lemmas F.2 to "
    "F.4 speak of some optimal policy, not of all.",
)

CLAIMS = [
    higher_utility,
    higher_gain,
    same_sign,
    reason_alone,
    from_the_top,
    two_splits,
    one_split,
    every_optimum,
]
