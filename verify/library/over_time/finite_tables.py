"""Sums and least entries of tables on the triangle of cells."""

from collections.abc import Iterator
from contextlib import contextmanager

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.basics.real_functions import term_below_sum
from verify.library.over_time.policies import CELLS, all_of, example, total

_IS_CELL = "1 <= i <= T and 0 <= j <= i"


@contextmanager
def cellwise(proof: Proof, left: str, comparison: str, right: str) -> Iterator[object]:
    """A block that compares two totals by their terms in the cell (t, k)."""
    with (
        proof.termwise(f"{total(left)} {comparison} {total(right)}", "t") as fact,
        proof.termwise(f"sum({left}, k, 0, t) {comparison} sum({right}, k, 0, t)", "k"),
    ):
        yield fact


def _pick(proof: Proof) -> None:
    so_far = "forall i in a - 1..b: sum(if(k == c, f(k), 0), k, a, i) == if(a <= c <= i, f(c), 0)"
    with proof.induction(so_far) as shorter:
        with proof.case("c <= i"):
            with proof.case("c < a"):
                proof.done([shorter])
            proof.done([shorter])
        with proof.case("c > i + 1"):
            proof.done([shorter])
        proof.have("c == i + 1")
        proof.done([shorter])
    proof.at(so_far, "b")


one_term = Claim(
    "tables/one-term",
    kind="extension",
    title="A sum that picks one term",
    integers=["a", "b", "c"],
    functions=["f(k)"],
    given=["a <= b"],
    shows="sum(if(k == c, f(k), 0), k, a, b) == if(a <= c <= b, f(c), 0)",
    expected="proved",
    proof=_pick,
    example=example("", {"f(k)": "k"}, a="0", b="2", c="1"),
)


def _one_entry(proof: Proof) -> None:
    with proof.show("forall t in 1..T: sum(f(t, k), k, 0, t) >= 0"):
        pass
    rows = proof.use(term_below_sum, f="t -> sum(f(t, k), k, 0, t)", a="1", b="T", j="i")
    proof.done([rows, proof.use(term_below_sum, f="k -> f(i, k)", a="0", b="i")])


entry_below_total = Claim(
    "tables/entry-below-total",
    kind="extension",
    title="A non-negative table's total bounds each entry",
    integers=["i", "j"],
    functions=["f(t, k)"],
    given=[_IS_CELL, f"{CELLS} f(t, k) >= 0"],
    shows=f"{total('f(t, k)')} >= f(i, j)",
    expected="proved",
    proof=_one_entry,
    example=example("T", {"f(t, k)": "k"}, i="1", j="1"),
)


def attained(entry: str, value: str) -> str:
    return f"exists a in 1..T: exists b in 0..a: {entry} == {value}"


def _rows(last: str, least: str) -> str:
    return f"forall t in 1..{last}: forall k in 0..t: f(t, k) > 0 implies f(t, k) >= {least}"


def _row(last: str, least: str) -> str:
    return f"forall k in 0..{last}: f(r + 1, k) > 0 implies f(r + 1, k) >= {least}"


def _least(*bounds: str) -> str:
    return f"exists d: {all_of('d > 0', *bounds, attained('f(a, b)', 'd'))}"


def _scan(proof: Proof) -> None:
    def choose(t: str, k: str) -> None:
        with proof.show(attained("f(a, b)", f"f({t}, {k})")):
            with proof.show(f"exists b in 0..{t}: f({t}, b) == f({t}, {k})"):
                proof.witness(k)
            proof.witness(t)
        proof.witness(f"f({t}, {k})")

    with proof.show(_least(_rows("0", "d"))):
        choose("i", "j")
    rows = f"forall r in 0..T: {_least(_rows('r', 'd'))}"
    with proof.induction(rows) as earlier:
        proof.obtain("w", earlier)
        with proof.show(_least(_rows("r", "d"), _row("-1", "d"))):
            proof.witness("w")
        cells = f"forall c in -1..r + 1: {_least(_rows('r', 'd'), _row('c', 'd'))}"
        with proof.induction(cells) as lower:
            proof.obtain("y", lower)

            def extend(least: str) -> None:
                with proof.show(_rows("r", least)):
                    proof.at(_rows("r", "y"), "t", "k")
                with proof.show(_row("c + 1", least)):
                    with proof.case("k <= c"):
                        proof.at(_row("c", "y"), "k")
                    proof.have("k == c + 1")
                    proof.rule("congruence", f="k -> f(r + 1, k)", x="k", y="c + 1")
                    proof.have("f(r + 1, c + 1) > 0")
                    proof.have(f"f(r + 1, c + 1) >= {least}")

            with proof.case("0 < f(r + 1, c + 1) < y"):
                extend("f(r + 1, c + 1)")
                choose("r + 1", "c + 1")
            extend("y")
            proof.witness("y")
        proof.obtain("z", proof.at(cells, "r + 1"))
        with proof.show(_rows("r + 1", "z")):
            with proof.case("t <= r"):
                proof.at(_rows("r", "z"), "t", "k")
            proof.have("t == r + 1")
            proof.rule("congruence", f="t -> f(t, k)", x="t", y="r + 1")
            proof.at(_row("r + 1", "z"), "k")
        proof.witness("z")
    proof.at(rows, "T")


least_positive_entry = Claim(
    "tables/least-positive-entry",
    kind="extension",
    title="A table has a least positive entry",
    integers=["i", "j"],
    functions=["f(t, k)"],
    given=[_IS_CELL, "f(i, j) > 0"],
    shows=_least(_rows("T", "d")),
    expected="proved",
    proof=_scan,
    example=example("T", {"f(t, k)": "k"}, i="1", j="1"),
)

CLAIMS = [one_term, entry_below_total, least_positive_entry]
