"""The masses of the cells, of the tails and of the pool: their bounds, and their order in t and k."""

from verify.claims.script import Proof
from verify.library.cells.cell_sums import flow, occupied, tails_fall, whole_pool
from verify.library.stating import NOISY, Script, fact, following
from verify.trusted.language.statements import Model

alive_range = fact(
    "library/alive-is-a-share", title="The active mass is a share", model=Model(), shows="0 <= alive(t) <= 1"
)
alive_at_first = fact(
    "library/all-start-active",
    title="At first everyone is active",
    model=Model(),
    given=["t == 1"],
    shows="alive(t) == 1",
)
alive_positive = fact(
    "library/some-stay-active",
    title="Without atoms, some are always active",
    model=Model("atomless"),
    shows="alive(t) > 0",
)


def _alive_falls(comparison: str) -> Script:
    def script(proof: Proof) -> None:
        with proof.pointwise(f"alive(r) {comparison} alive(t)"):
            split = proof.rule("power-sum", x="1 - p", a="t - 1", b="r - t")
            proof.done([split, proof.have(f"(1 - p)^(r - t) {comparison} 1")])

    return script


alive_falls = fact(
    "library/pool-shrinks",
    title="The pool never grows",
    model=Model(),
    integers=["r"],
    given=["t <= r"],
    shows="alive(r) <= alive(t)",
    proof=_alive_falls("<="),
)
alive_falls_strictly = fact(
    "library/pool-shrinks-strictly",
    title="Without atoms, the pool shrinks at every step",
    model=Model("atomless"),
    integers=["r"],
    given=["t < r"],
    shows="alive(r) < alive(t)",
    proof=_alive_falls("<"),
)

mass_sign = fact("library/mass-is-not-negative", title="A cell's mass is not negative", shows="n(t, k) >= 0")
weight_positive = fact(
    "library/occupied-cell-has-weight",
    title="Each history of an occupied cell has weight",
    given=["n(t, k) > 0"],
    shows="h(1, t, k) > 0",
)
tail_step = fact(
    "library/tail-and-its-cell",
    title="A tail is its first cell and the next tail",
    shows="tail(t, k) == n(t, k) + tail(t, k + 1)",
)
cells_between = fact(
    "library/cells-between-two-tails",
    title="A run of cells is the difference of two tails",
    integers=["i"],
    given=["0 <= i <= k + 1", "k <= t"],
    shows="sum(n(t, j), j, i, k) == tail(t, i) - tail(t, k + 1)",
    proof=lambda proof: proof.rule("sum-split", f="j -> n(t, j)", a="i", m="k", b="t"),
)
cells_from = fact(
    "library/cells-of-a-tail",
    title="A tail is the sum of its cells",
    shows="sum(n(t, j), j, k, t) == tail(t, k)",
)
all_cells = fact(
    "library/cells-of-the-pool",
    title="The pool is the sum of all cells",
    shows="sum(n(t, j), j, 0, t) == alive(t)",
    proof=lambda proof: proof.use(whole_pool),
)
empty_tail = fact(
    "library/empty-tail",
    title="No one has more positives than observations",
    given=["k == t + 1"],
    shows="tail(t, k) == 0",
)
top_tail = fact(
    "library/top-tail",
    title="The last tail is the top cell",
    given=["k == t"],
    shows="tail(t, k) == n(t, k)",
    proof=following(tail_step, empty_tail),
)
full_tail = fact(
    "library/full-tail",
    title="The first tail is the pool",
    given=["k == 0"],
    shows="tail(t, k) == alive(t)",
    proof=following(whole_pool, tails_fall),
)
tail_in_pool = fact(
    "library/tail-within-the-pool",
    title="A tail is part of the pool",
    shows="tail(t, k) <= alive(t)",
    proof=following(whole_pool, tails_fall),
)


def _tail_range(proof: Proof) -> None:
    proof.use(empty_tail, k="t + 1")
    proof.use(tail_in_pool)


tail_range = fact(
    "library/tail-is-a-share",
    title="A tail's mass is a share",
    shows="0 <= tail(t, k) <= 1",
    proof=following(tails_fall, alive_range, script=_tail_range),
)
cell_in_tail = fact(
    "library/cell-within-a-tail",
    title="A cell is part of each tail that starts at or below it",
    integers=["j"],
    given=["k <= j"],
    shows="n(t, j) <= tail(t, k)",
    proof=following(tail_range, tails_fall, script=lambda proof: proof.use(tail_step, k="j")),
)


def _cell_beside_tail(proof: Proof) -> None:
    proof.use(tail_step)
    proof.use(tail_in_pool)


cell_beside_tail = fact(
    "library/cell-beside-a-tail",
    title="A cell and a higher tail fit in the pool",
    integers=["j"],
    given=["k < j"],
    shows="n(t, k) + tail(t, j) <= alive(t)",
    proof=following(tails_fall, script=_cell_beside_tail),
)
two_cells = fact(
    "library/two-cells",
    title="Two cells fit in the pool",
    integers=["j"],
    given=["k < j"],
    shows="n(t, k) + n(t, j) <= alive(t)",
    proof=following(cell_beside_tail, script=lambda proof: proof.use(cell_in_tail, k="j")),
)
cell_in_pool = fact(
    "library/cell-within-the-pool",
    title="A cell is part of the pool",
    shows="n(t, k) <= alive(t)",
    proof=following(tail_in_pool, script=lambda proof: proof.use(cell_in_tail, j="k")),
)
mass_range = fact(
    "library/mass-is-a-share",
    title="A cell's mass is a share",
    shows="0 <= n(t, k) <= 1",
    proof=following(mass_sign, cell_in_pool, alive_range),
)
mass_positive = fact(
    "library/no-cell-is-empty",
    title="Without atoms, every cell has mass, and none has all",
    model=NOISY,
    shows="0 < n(t, k) < 1",
    proof=following(
        two_cells,
        alive_range,
        script=lambda proof: _another_cell(proof),
    ),
)


def _another_cell(proof: Proof) -> None:
    for count in ("0", "k", "t"):
        proof.use(occupied, k=count)
    with proof.case("k == 0"):
        proof.use(two_cells, j="t")
    proof.use(two_cells, k="0", j="k")


tails_fall_strictly = fact(
    "library/tails-fall-strictly",
    title="Without atoms, each tail is smaller than the last",
    model=NOISY,
    integers=["j"],
    given=["k < j"],
    shows="tail(t, j) < tail(t, k)",
    proof=following(tails_fall, mass_positive, script=lambda proof: proof.use(tail_step)),
)
tail_positive = fact(
    "library/no-tail-is-empty",
    title="Without atoms, every tail has mass",
    model=NOISY,
    given=["k <= t"],
    shows="tail(t, k) > 0",
    proof=following(mass_positive, script=lambda proof: proof.use(cell_in_tail, j="k")),
)

next_cell = fact(
    "library/cell-from-two-cells",
    title="A cell is filled from two cells",
    shows="n(t + 1, k + 1) <= n(t, k) + n(t, k + 1)",
)
next_top = fact(
    "library/top-cell-shrinks",
    title="The top cell never grows",
    shows="n(t + 1, t + 1) <= n(t, t)",
)
next_bottom = fact(
    "library/bottom-cell-shrinks",
    title="The lowest cell never grows",
    shows="n(t + 1, 0) <= n(t, 0)",
)


def _next_tail(proof: Proof) -> None:
    with proof.case("k == t + 1"):
        proof.have("tail(t + 1, k + 1) == 0 and tail(t, k) == 0")
    moved = proof.use(flow, f="p -> 1")
    with proof.termwise("sum(binomial(t, j)*h(1 - p, t, j), j, k + 1, t) <= tail(t, k + 1)") as stayed:
        proof.have("h(p, t, j) >= 0")
    risen = proof.have("binomial(t, k)*h(1, t + 1, k + 1) <= n(t, k)", by=[])
    proof.done([moved, stayed, risen, proof.use(tail_step)])


next_tail = fact(
    "library/one-positive-a-step",
    title="Those above k had at least k a step before",
    shows="tail(t + 1, k + 1) <= tail(t, k)",
    proof=_next_tail,
)


def _later_tail(proof: Proof) -> None:
    shifted = "forall i in t..r: tail(i, k + i - t) <= tail(t, k)"
    with proof.induction(shifted):
        proof.use(next_tail, t="i", k="k + i - t")
    proof.at(shifted, "r")


later_tail = fact(
    "library/tails-over-time",
    title="A count rises by at most one a step",
    integers=["r", "j"],
    given=["t <= r", "j - k >= r - t"],
    shows="tail(r, j) <= tail(t, k)",
    proof=following(tails_fall, script=_later_tail),
)

CLAIMS = [
    alive_range,
    alive_at_first,
    alive_positive,
    alive_falls,
    alive_falls_strictly,
    mass_sign,
    weight_positive,
    tail_step,
    cells_between,
    cells_from,
    all_cells,
    empty_tail,
    top_tail,
    full_tail,
    tail_in_pool,
    tail_range,
    cell_in_tail,
    cell_beside_tail,
    two_cells,
    cell_in_pool,
    mass_range,
    mass_positive,
    tails_fall_strictly,
    tail_positive,
    next_cell,
    next_top,
    next_bottom,
    next_tail,
    later_tail,
]
