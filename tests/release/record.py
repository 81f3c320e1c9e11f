"""Record a release: its public surface, and a certificate of each kind.

From a checkout of that release: `PYTHONPATH=.:THIS_REPOSITORY/tests python -m release.record VERSION`.
"""

import json
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_check import paper_claim
from verify import Claim, Model, check, recheck
from verify.allocate import allocate

from . import surface

UNIFORM, BETA = Model(prior="uniform"), Model(prior="beta(a, b)")
CLAIMS = {
    "proved": Claim("mine", "ln(1 + x) >= x/(1 + x)", ["x > 0"]),
    "proved-by-computing": Claim("mine", "x*ln(2) < x*0.7", ["x > 0"]),
    "proved-with-lemmas": paper_claim("lemma-5.2/one-run"),
    "proved-in-the-model": Claim("mine", "mu(t + 1, k) <= mu(t, k)"),
    "proved-under-beta": Claim("mine", "mean(1) == a/(a + b)", model=BETA),
    "proved-with-a-function": Claim("mine", "F(x) >= 0", functions=["f(x)"], where={"F(x)": "f(x)^2"}),
    "proved-with-names-taken-later": Claim(
        "mine", "ceil(x)^2 + Gamma^2 + subs(x) >= 0", functions=["ceil(x)"], where={"subs(x)": "x^2"}
    ),
    "proved-in-one-case": Claim("mine", "W(2) < W(1)", ["T == 3", "B == 1/10"], UNIFORM),
    "proved-by-parts": paper_claim("remark-ranking/can-worsen"),
    "guarded-by-or": Claim("mine", "k == 0 or n(t, k - 1) >= 0"),
    "guarded-by-implies": Claim("mine", "k >= 1 implies mu(t, k - 1) <= 1"),
    "guarded-by-if": Claim("mine", "if(k < t, n(t, k + 1), 0) >= 0"),
    "guarded-in-a-sum": Claim("mine", "sum(if(j >= 1, n(t, j - 1), 0), j, 0, t) >= 0"),
    "guarded-and-refuted": Claim("mine", "k >= 1 implies mu(t, k - 1) >= mu(t, k)", model=BETA),
    "vacuous": paper_claim("lemma-E.3/equal-parameters"),
    "refuted": paper_claim("lemma-E.8"),
    "refuted-with-a-quantifier": Claim("mine", "exists y in [0, 1]: y^2 == x"),
    "refuted-with-the-optimum": Claim("mine", "optimum() <= W(1)", model=Model(prior="beta(1, 8)")),
    "ill-posed": paper_claim("proposition-E.10/mean-by-parts"),
}
ALLOCATIONS = {
    "allocation-rational": {"model": "beta(0.028,0.35)"},
    "allocation-with-costs": {"model": "beta(1,4)", "cost": "1 + t/T", "convention": "section-5"},
    "allocation-enclosed": {"model": Model("beta(1,4)", "1 - (1 - p)^(3/2)", "partial(1/2)")},
    "allocation-enclosed-cost": {"model": "beta(1,4)", "cost": "sqrt(2)"},
}
# No tactic asks `compute` about a quantifier, so this proof is written out.
QUANTIFIED = "forall x in [0, 1]: x*(1 - x) <= 1/4"


def _computed_whole():
    statement = Claim("mine", QUANTIFIED).statement.to_json()
    proof = {"terms": [], "steps": [["compute", QUANTIFIED]]}
    entry = {"id": "mine", "verdict": "proved", "statement": statement, "proof": proof}
    return {"format": 1, "kind": "claim", "id": "mine", "claims": [{**entry, "example": {"values": {}}}]}


def record(folder):
    (certificates := folder / "certificates").mkdir(parents=True, exist_ok=True)
    for name, claim in CLAIMS.items():
        check(claim).save(certificates / f"{name}.json")
    for name, options in ALLOCATIONS.items():
        allocate(horizon=4, budget="10%", exact=True, **options).save(certificates / f"{name}.json")
    (path := certificates / "proved-by-computing-a-quantifier.json").write_text(json.dumps(_computed_whole()))
    recheck(path)
    with TemporaryDirectory() as scratch, chdir(scratch):
        tables = {
            "names": surface.names(),
            "flags": surface.flags(),
            "outputs": {run: surface.output(run) for run in surface.RUNS},
            "claims": surface.claims(),
        }
    for name, table in tables.items():
        rows = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
        (folder / f"{name}.json").write_text(f"{{\n{rows}\n}}\n")


if __name__ == "__main__":
    record(Path(__file__).resolve().parent / sys.argv[1])
