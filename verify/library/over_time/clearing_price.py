"""Some price, with some way to break its ties, spends any given budget.

Start from the price 0 and raise it to the next tie. Each such rise takes a cell out of those where
treating is strictly better, so the spending passes the budget after finitely many.
"""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.finite_tables import entry_below_total, least_positive_entry
from verify.library.over_time.history_weights import CHANCES
from verify.library.over_time.policies import (
    ALL_COSTS,
    ALL_VALUES,
    CELLS,
    CLEARS,
    example,
    later,
    share,
    total,
    treats,
)
from verify.library.over_time.stopping_costs import (
    ALL_CELLS,
    FADING,
    free_treatment,
    higher_price,
    more_treated,
)
from verify.library.over_time.weak_duality import TRIANGLE
from verify.trusted.language.statements import Instance

_GAIN = "gain(l, t, k)"
_FAMILIES = ["g(t, k)", "V(l, t, k)", "C(l, t0, k0, t, k)", *TRIANGLE]
_WHERE = {
    _GAIN: f"g(t, k) - l - {later('V', 'l, ')}",
    "spent(l, t0, k0)": "n0*C(l, t0, k0, 1, 0) + n1*C(l, t0, k0, 1, 1)",
    "least(l)": "spent(l, 1, 1)",  # no tie is treated
    "most(l)": "spent(l, T, -1)",  # every tie is
    "strict(l)": total(f"if({_GAIN} > 0, 1, 0)"),
}
_GIVEN = ["T >= 1", "n0 >= 0", "n1 >= 0", "B > 0", CHANCES, *ALL_VALUES, *ALL_COSTS]
_SHARE = {"share(l, t0, k0, t, k)": share(_GAIN)}

# With T = 1 and g(1, k) = k, the top cell is treated up to the price 1.
_ONE_STEP = {
    "g(t, k)": "k",
    "V(l, t, k)": "if(t == 1, max(k - l, 0), 0)",
    "C(l, t0, k0, t, k)": "if(t == 1 and (k > l or k == l and k > k0), 1, 0)",
}


def _instance(**values: str) -> Instance:
    return example("B stay rise", _ONE_STEP, T="1", n0="1/2", n1="1/2", **values)


def _tables(proof: Proof, price: str, *rules: str) -> None:
    """Bring in the recursions at one price, for the rules `t0, k0`."""
    for fact in ALL_VALUES:
        proof.at(fact, price)
    for rule in rules:
        for fact in ALL_COSTS:
            proof.at(fact, price, *rule.split(", "))


def _treats(rule: str) -> str:
    price, t0, k0 = rule.split(", ")
    return treats(f"gain({price}, t, k)", k0, t0)


def _costs_no_more(proof: Proof, less: str, more: str, *reasons: object) -> None:
    """The rule `less` spends no more than `more`, which treats wherever it does."""
    with proof.show(f"{CELLS} 0 <= share({less}, t, k) <= share({more}, t, k) <= 1"):
        for reason in reasons:
            proof.at(reason, "t", "k")
        with proof.case(_treats(less)):
            with proof.case(f"gain({more.split(', ')[0]}, t, k) > 0"):
                proof.have(_treats(more))
            with proof.case(f"gain({less.split(', ')[0]}, t, k) > 0"):
                proof.have(_treats(more))
            proof.have(_treats(more))
    tables = {"a": f"share({less}", "b": f"share({more}", "C": f"C({less}", "D": f"C({more}"}
    proof.use(more_treated, **{name: f"t, k -> {text}, t, k)" for name, text in tables.items()})
    ordered = f"{ALL_CELLS} 0 <= C({less}, t, k) <= C({more}, t, k) <= 1"
    proof.have(f"spent({less}) <= spent({more})", by=[proof.at(ordered, "1", k) for k in "01"])


def _next_tie(proof: Proof) -> None:
    proof.let(_SHARE)
    _tables(proof, "y", "1, 1")
    proof.let({"a(t, k)": "share(y, 1, 1, t, k)", "saving(t, k)": f"1 - {later('C', 'y, 1, 1, ')}"})
    strict = f"{CELLS} a(t, k) == if(gain(y, t, k) > 0, 1, 0)"
    with proof.show(strict):
        with proof.case("gain(y, t, k) > 0"):
            proof.have(_treats("y, 1, 1"))
        with proof.case("t > 1"):
            proof.have(f"not {_treats('y, 1, 1')}")
        proof.have(f"not {_treats('y, 1, 1')}")
    _costs_no_more(proof, "y, 1, 1", "y, 1, 1")
    with proof.show(f"{CELLS} saving(t, k) > 0") as saves:
        proof.at(f"{CELLS} 0 <= 1 - saving(t, k) < 1", "t", "k")
    with proof.show(f"not ({CELLS} gain(y, t, k) <= 0)") as some_cell:
        none = proof.suppose_not()
        free = "forall t in 1..T + 1: forall k in 0..t: C(y, 1, 1, t, k) == 0"
        with proof.induction(free, downward=True) as below:
            proof.intro()
            proof.at(none, "t", "k")
            nobody = proof.have("a(t, k) == 0", by=[proof.at(strict, "t", "k")])
            recursion = proof.at(ALL_COSTS[1], "y", "1", "1", "t", "k")
            proof.done([nobody, recursion, proof.at(below, "k"), proof.at(below, "k + 1")])
        proof.have("least(y) <= 0", by=[proof.at(free, "1", k) for k in "01"])
    proof.obtain("j", proof.obtain("i", some_cell))
    proof.at(saves, "i", "j")
    proof.algebra("g/w > 0", ["g > 0", "w > 0"], g="gain(y, i, j)", w="saving(i, j)")
    first_tie = proof.obtain("d", proof.use(least_positive_entry, f="t, k -> gain(y, t, k)/saving(t, k)"))
    _tables(proof, "y + d", "T, -1")
    signs = proof.use(
        higher_price,
        l="y",
        V="t, k -> V(y, t, k)",
        V2="t, k -> V(y + d, t, k)",
        a="t, k -> a(t, k)",
        C="t, k -> C(y, 1, 1, t, k)",
    )
    _costs_no_more(proof, "y, 1, 1", "y + d, T, -1", signs)
    proof.let({"lost(t, k)": "if(gain(y, t, k) > 0, 1, 0) - if(gain(y + d, t, k) > 0, 1, 0)"})
    with proof.show(f"{CELLS} lost(t, k) >= 0"):
        proof.at(signs, "t", "k")
        with proof.case("gain(y, t, k) > 0"):
            pass
    proof.obtain("c", proof.obtain("r", first_tie))
    proof.at(signs, "r", "c")
    proof.have("lost(r, c) == 1")
    fewer = proof.use(entry_below_total, f="t, k -> lost(t, k)", i="r", j="c")
    proof.have("strict(y + d) <= strict(y) - 1", by=[fewer, "lost(r, c) == 1"])
    proof.witness("y + d")


next_tie = Claim(
    "price/next-tie",
    kind="extension",
    title="The next tie comes before the budget is met",
    reading="least and most are the spending at a price when no tie is treated and when all are. strict "
    "counts the cells where treating is strictly better.",
    functions=_FAMILIES,
    where=_WHERE,
    given=[*_GIVEN, "y >= 0", "least(y) >= B"],
    shows="exists l in [0, inf]: most(l) >= B and strict(l) <= strict(y) - 1",
    expected="proved",
    proof=_next_tie,
    example=_instance(y="0"),
)

_CUTS = "exists t0 in 1..T: exists k0 in 0..t0: spent(y, t0, k0) < B <= spent(y, t0, k0 - 1)"


def _treat_ties_in_turn(proof: Proof) -> None:
    proof.let(_SHARE)
    no_cut = proof.suppose_not()

    def whole_row(i: str) -> None:
        row = f"forall j in -1..{i}: spent(y, {i}, j) < B"
        with proof.induction(row, downward=True):
            proof.at(no_cut, i, "j + 1")
        proof.at(row, "-1")

    rows = "forall i in 1..T: spent(y, i, i) < B"
    with proof.induction(rows):
        whole_row("i")
        _tables(proof, "y", "i + 1, i + 1", "i, -1")
        _costs_no_more(proof, "y, i + 1, i + 1", "y, i, -1")
    proof.at(rows, "T")
    whole_row("T")


ties_in_turn = Claim(
    "price/ties-in-turn",
    kind="extension",
    title="One tied cell takes spending past the budget",
    functions=_FAMILIES,
    where=_WHERE,
    given=[*_GIVEN, "y >= 0", "least(y) < B <= most(y)"],
    shows=_CUTS,
    expected="proved",
    proof=_treat_ties_in_turn,
    example=_instance(y="1"),
)


def _clear(proof: Proof) -> None:
    _tables(proof, "0")
    at_once = proof.use(free_treatment, V="t, k -> V(0, t, k)")
    for k in "01":
        proof.at(at_once, "1", k)
        proof.have(f"gain(0, 1, {k}) > 0 or gain(0, 1, {k}) == 0 and (1 < T or 1 == T)")
        proof.have(f"C(0, T, -1, 1, {k}) == 1", by=[proof.at(ALL_COSTS[1], "0", "T", "-1", "1", k)])
    proof.have("most(0) >= B", by=[f"C(0, T, -1, 1, {k}) == 1" for k in "01"] + ["B <= n0 + n1"])

    def reached(rises: str) -> str:
        return f"exists l in [0, inf]: most(l) >= B and (least(l) < B or strict(l) <= strict(0) - ({rises}))"

    with proof.show(reached("0")):
        proof.witness("0")
    with proof.induction(f"forall c in 0..inf: {reached('c')}") as so_far:
        proof.obtain("y", so_far)
        with proof.case("least(y) < B"):
            proof.witness("y")
        proof.obtain("z", proof.use(next_tie))
        proof.have("strict(z) <= strict(0) - c - 1")
        proof.witness("z")
    with proof.show("forall l in [0, inf]: strict(l) >= 0") as counts, proof.termwise("strict(l) >= 0", "t"):
        pass
    proof.at(counts, "0")
    proof.rule("floor", x="strict(0)")
    proof.obtain("y", proof.at(f"forall c in 0..inf: {reached('c')}", "floor(strict(0)) + 1"))
    proof.at(counts, "y")
    proof.have("strict(y) > strict(0) - floor(strict(0)) - 1")
    proof.use(ties_in_turn)
    proof.witness("y")


clearing_price = Claim(
    "price/clears",
    kind="extension",
    title="Some price spends the budget",
    reading="For any chances and any utilities g that are not negative and fade with waiting. n0 and n1 are "
    "the first two cells' masses.",
    functions=_FAMILIES,
    where=_WHERE,
    given=[*_GIVEN, *FADING, "B <= n0 + n1"],
    shows=CLEARS,
    expected="proved",
    proof=_clear,
    example=_instance(),
)

CLAIMS = [clearing_price, next_tie, ties_in_turn]
