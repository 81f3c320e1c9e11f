"""How many threshold policies there are to try, and how many cells a run visits."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.candidates import CANDIDATES
from verify.library.over_time.policies import example


def _telescope(proof: Proof) -> None:
    proof.rule("sum-telescope", f="j -> j", a="a", b="b")


range_length = Claim(
    "loops/length",
    kind="extension",
    title="The length of a range",
    integers=["a", "b"],
    given=["a - 1 <= b"],
    shows="sum(1, j, a, b) == b - a + 1",
    expected="proved",
    proof=_telescope,
    example=example("", a="1", b="3"),
)


def _double(proof: Proof) -> None:
    proof.rule("product-empty", f="t -> 2", a="1", b="0")
    so_far = "forall j in 0..T - 1: prod(2, t, 1, j) == 2^j"
    with proof.induction(so_far) as shorter:
        proof.done([shorter, proof.rule("product-last", f="t -> 2", a="1", b="j + 1")])
    proof.at(so_far, "T - 1")


bit_strings = Claim(
    "loops/bit-strings",
    kind="extension",
    title="There are 2^(T-1) strings of bits",
    where=CANDIDATES,
    given=["T >= 1"],
    shows="bit_strings == 2^(T - 1)",
    expected="proved",
    proof=_double,
    example=example("T"),
)


def _count_cells(proof: Proof) -> None:
    with proof.termwise("sum(sum(1, k, 0, t), t, i + 1, T) <= sum(T + 1, t, i + 1, T)", "t") as each:
        proof.use(range_length, a="0", b="t")
    proof.done([each, proof.use(range_length, a="i + 1", b="T")])


cells_after = Claim(
    "loops/cells",
    kind="extension",
    title="The cells after time i",
    integers=["i"],
    given=["0 <= i <= T"],
    shows="sum(sum(1, k, 0, t), t, i + 1, T) <= (T - i)*(T + 1)",
    expected="proved",
    proof=_count_cells,
    example=example("T", i="1"),
)

CLAIMS = [range_length, bit_strings, cells_after]
