"""How the results are carried to a model with other observations or another survival."""

from proofs_check.notes import Carrying

_AS_PRINTED = "Its constants are kept as printed."
_ONE_A_STEP = "Its formula follows a policy through the paper's own dynamics, step by step."

NOTES = [
    Carrying("theorem-3.1", "Its condition is kept as printed, with t and 1 - μ."),
    Carrying("proposition-E.4", "It holds for any number t of observations, and any law of the pool."),
    Carrying("lemma-E.6", "The draw z is kept as printed, with chance p."),
    Carrying(
        "lemma-E.7",
        "Its factor 1 - p is read as the survival. It still steps by one observation.",
        {"(1 - p)": "survival(p)", "1 - mu(t, k) - stilde(t, k)": "E(survival(p)*(1 - s(p)), t, k)"},
    ),
    Carrying("lemma-E.8", _AS_PRINTED),
    Carrying("lemma-E.9", _AS_PRINTED),
    Carrying("proposition-E.10", "It is about the prior alone."),
    Carrying("proposition-E.11", "Definition 4.4 is kept as printed, with its factor 1 - p."),
    *(
        Carrying(result, _ONE_A_STEP, is_possible=False)
        for result in ("theorem-5.1", "lemma-5.2", "theorem-5.3", *(f"lemma-F.{n}" for n in range(1, 5)))
    ),
]
