"""Appendix C: whether to wait from t = 1 to t = 2, under the prior Beta(1, G + 1) with s = p."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.remarks.appendix_c import our_proof
from verify import Claim, Instance

_SOURCE = "Appendix C (sec:one_time_alloc_illustration)"
_remark = partial(
    Claim, kind="remark", source=_SOURCE, model=our_proof.MODEL, given=["G >= 0"], expected="proved"
)
_repair = partial(_remark, kind="repair")

_SMALL_BUDGET = ["G >= 0", "B < n(1, 1)"]

prior_is_decaying = _remark(
    "appendix-C/g-decaying",
    title="Beta(1, G + 1) is G-decaying",
    given=["G >= 0", "0 < p < 1"],
    shows="-G*shape(p)/(1 - p) <= diff(shape(p), p) <= 0",
)

first_step_sizes = _remark(
    "appendix-C/first-step-sizes",
    title="The two cells at t = 1",
    shows="n(1, 0) == expect(1 - s(p)) == (G + 1)/(G + 2) and n(1, 1) == expect(s(p)) == 1/(G + 2)",
    proof=our_proof.from_sizes,
)

n12_as_an_integral = _remark(
    "appendix-C/n12-integral",
    typo=True,
    title="The integral for one positive at t = 2",
    shows="n(2, 1) == expect((1 - p)*(1 - s(p))*s(p))",
    expected="refuted",
    witness=Instance({"G": "0"}),
    comment="The integral lacks a factor 2: the positive observation may come first or second.",
)

n12_integral_mended = _repair(
    "appendix-C/n12-integral-mended",
    mends=n12_as_an_integral.id,
    title="With the factor 2",
    shows="n(2, 1) == 2*expect((1 - p)*(1 - s(p))*s(p))",
)

n12 = _remark(
    "appendix-C/n12",
    title="The cell with one positive at t = 2",
    shows="n(2, 1) == 2*(G + 1)/((G + 2)*(G + 3))",
    expected="refuted",
    witness=Instance({"G": "0"}),
    comment="The printed size of the cell with one positive at t = 2 leaves out survival to t = 2.",
)

n12_mended = _repair(
    "appendix-C/n12-mended",
    mends=n12.id,
    title="Its size with survival",
    shows="n(2, 1) == 2*(G + 1)/((G + 3)*(G + 4))",
    proof=our_proof.from_sizes,
)

n22 = _remark(
    "appendix-C/n22",
    title="The cell with two positives at t = 2",
    shows="n(2, 2) == expect((1 - p)*s(p)^2) == 2/((G + 2)*(G + 3))",
    expected="refuted",
    witness=Instance({"G": "0"}),
    comment="The printed size of the cell with two positives at t = 2 leaves out survival to t = 2.",
)

n22_mended = _repair(
    "appendix-C/n22-mended",
    mends=n22.id,
    title="Its size with survival",
    shows="n(2, 2) == expect((1 - p)*s(p)^2) == 2*(G + 1)/((G + 2)*(G + 3)*(G + 4))",
    proof=our_proof.from_sizes,
)

top_cell_shrinks = _remark(
    "appendix-C/top-cell-shrinks", title="The top cell shrinks", shows="n(1, 1) > n(2, 2)"
)

two_cells_suffice = _remark(
    "appendix-C/two-cells-suffice",
    title="The two top cells outgrow the first",
    shows="n(1, 1) < n(2, 1) + n(2, 2)",
    expected="refuted",
    witness=Instance({"G": "1"}),
    comment="Once survival is counted, the two top cells at t = 2 outgrow the top cell at t = 1 only if G > "
    "2.",
)

two_cells_suffice_mended = _repair(
    "appendix-C/two-cells-suffice-mended",
    mends=two_cells_suffice.id,
    title="They do for G > 2",
    given=["G >= 0", "G > 2"],
    shows=two_cells_suffice.shows,
    proof=our_proof.from_sizes,
)

gain_within_top_cell = _remark(
    "appendix-C/gain-small-budget",
    title="The gain when the top cell takes it all",
    given=[*_SMALL_BUDGET, "B <= n(2, 2)"],
    shows="W(2) - W(1) == B*(U(2, 2) - U(1, 1))",
    proof=our_proof.gain_within_top_cell,
    example=Instance({"G": "3", "T": "6", "B": "1/100"}),
)

gain_as_printed = _remark(
    "appendix-C/gain-large-budget-as-printed",
    typo=True,
    title="The gain beyond the top cell, as printed",
    reading="The budget fits in the two top cells, as the text before the display has it.",
    given=[*_SMALL_BUDGET, "n(2, 2) < B <= n(2, 1) + n(2, 2)"],
    shows="W(2) - W(1) == -B*(U(1, 1) - U(2, 1)) + n(2, 2)*(U(2, 2) - U(1, 1))",
    expected="refuted",
    witness=Instance({"G": "3", "T": "6", "B": "1/10"}),
    comment="In the second case of the gain from waiting, U(2, 2) - U(1, 1) should be U(2, 2) - U(2, 1).",
)

gain_within_two_cells = _repair(
    "appendix-C/gain-within-two-cells",
    mends=gain_as_printed.id,
    title="With U(2, 1) in the last bracket",
    given=gain_as_printed.given,
    shows="W(2) - W(1) == -B*(U(1, 1) - U(2, 1)) + n(2, 2)*(U(2, 2) - U(2, 1))",
    proof=our_proof.gain_within_two_cells,
    example=gain_as_printed.witness,
)

gain_beyond_top_cell = _remark(
    "appendix-C/gain-large-budget",
    title="The gain beyond the top cell",
    reading="The last bracket is mended to U(2, 2) - U(2, 1).",
    given=[*_SMALL_BUDGET, "B > n(2, 2)"],
    shows=gain_within_two_cells.shows,
    expected="refuted",
    witness=Instance({"G": "0", "T": "3", "B": "2/5"}),
    comment="The second case of the gain from waiting fails for G < 2. The budget can then overflow the two "
    "top cells at t = 2.",
)

gain_beyond_top_cell_mended = _repair(
    "appendix-C/gain-large-budget-mended",
    mends=gain_beyond_top_cell.id,
    title="It holds for G ≥ 2",
    given=[*gain_beyond_top_cell.given, "G >= 2"],
    shows=gain_beyond_top_cell.shows,
    proof=lambda proof: our_proof.gain_beyond_top_cell(proof, gain_within_two_cells),
    example=gain_as_printed.witness,
)

a_negative_lowers_utility = _remark(
    "appendix-C/utility-falls",
    title="A negative observation lowers utility",
    shows="U(1, 1) >= U(2, 1)",
    proof=our_proof.utilities_fall,
)

more_budget_gains_less = _remark(
    "appendix-C/more-budget-gains-less",
    title="Past the top cell, budget lowers the gain",
    reading="welfare(t, b) is W(t) at the budget b, which is below B.",
    where={"welfare(t, b)": "sum((min(b, tail(t, j)) - min(b, tail(t, j + 1)))*U(t, j), j, 0, t)"},
    given=[*_SMALL_BUDGET, "n(2, 2) <= b <= B"],
    shows="W(2) - W(1) <= welfare(2, b) - welfare(1, b)",
    proof=our_proof.more_budget_gains_less,
    example=Instance({"G": "3", "T": "6", "B": "1/10", "b": "1/20"}),
)

sign_of_the_gain = _remark(
    "appendix-C/sign",
    title="The sign of U(2, 2) - U(1, 1)",
    shows="sign(U(2, 2) - U(1, 1)) == sign((G + 1)*(T - 4) - 6)",
    proof=our_proof.sign_of_the_gain,
)

gain_needs_low_inequality = _remark(
    "appendix-C/bound-on-G",
    title="A gain needs G > 6/(T - 4) - 1",
    reading="For B < n(1, 1), as in the display before it.",
    given=[*_SMALL_BUDGET, "W(2) > W(1)"],
    shows="T > 4 and G > 6/(T - 4) - 1",
    proof=our_proof.gain_needs_low_inequality,
    example=Instance({"G": "3", "T": "6", "B": "1/100"}),
    comment="The bound is true. It says something only for T > 4: at a shorter horizon waiting never gains.",
)

no_gain_at_high_inequality = _remark(
    "appendix-C/figure-high-inequality",
    title="At T = 6, no gain for G ≤ 2",
    source=f"{_SOURCE}, fig:opt_one_time_alloc_illustration",
    reading="For B < n(1, 1), as in the text before the figure.",
    given=[*_SMALL_BUDGET, "G <= 2", "T == 6"],
    shows="W(2) <= W(1)",
    proof=lambda proof: our_proof.no_gain_at_high_inequality(proof, gain_needs_low_inequality),
    example=Instance({"G": "1", "T": "6", "B": "1/100"}),
)

no_gain_at_high_budget = _remark(
    "appendix-C/figure-high-budget",
    title="A high budget favours the earlier time",
    source=no_gain_at_high_inequality.source,
    reading="An exact case, in which a small budget would gain from waiting.",
    given=["G == 3", "T == 6", "B == 1/10"],
    shows="U(2, 2) > U(1, 1) and W(2) - W(1) == -47/4950",
    example=Instance({"G": "3", "T": "6", "B": "1/10"}),
)

CLAIMS = [
    prior_is_decaying,
    first_step_sizes,
    n12_as_an_integral,
    n12_integral_mended,
    n12,
    n12_mended,
    n22,
    n22_mended,
    top_cell_shrinks,
    two_cells_suffice,
    two_cells_suffice_mended,
    gain_within_top_cell,
    gain_as_printed,
    gain_within_two_cells,
    gain_beyond_top_cell,
    gain_beyond_top_cell_mended,
    a_negative_lowers_utility,
    more_budget_gains_less,
    sign_of_the_gain,
    gain_needs_low_inequality,
    no_gain_at_high_inequality,
    no_gain_at_high_budget,
    *our_proof.HELPERS,
]

DISPLAYS = [
    Display("appendix-C", "the sizes of the cells", "claim", n12.id),
    Display("appendix-C", "the two cases of the gain from waiting", "claim", gain_beyond_top_cell.id),
    Display("appendix-C", "the bound on G", "claim", gain_needs_low_inequality.id),
]
