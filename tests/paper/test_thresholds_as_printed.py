"""The figure that the comment on Theorem 5.1 as printed quotes, by enumerating its policies."""

from fractions import Fraction
from itertools import product
from math import factorial

from proofs_check import paper_claim

T, B = 4, Fraction(1, 10)


def moment(a, b):
    return Fraction(factorial(a) * factorial(b), factorial(a + b + 1))


def run(q, t_hat, share):
    """Spending and welfare under the uniform prior, counting the histories that reach each cell untreated."""
    histories, spent, welfare = [1, 1], 0, 0
    for t in range(1, T + 1):
        left = []
        for k, count in enumerate(histories):
            treated = share if (t, k) == (t_hat, q[t - 1]) else k >= q[t - 1]
            mass = moment(k, 2 * t - 1 - k)
            spent += treated * count * mass
            welfare += treated * count * (mass - moment(k, T + t - 1 - k))
            left.append((1 - treated) * count)
        histories = [a + b for a, b in zip([*left, 0], [0, *left], strict=True)]
    return spent, welfare


def best(highest):
    found = []
    for t_hat, q in product(range(1, T + 1), product(range(highest + 1), repeat=T)):
        if all(q[t] - q[t - 1] - (t == t_hat) in (0, 1) for t in range(1, T)):
            (low, least), (high, most) = run(q, t_hat, 0), run(q, t_hat, 1)
            found += [welfare for spent, welfare in ((low, least), (high, most)) if spent <= B]
            found += [least + (most - least) * (B - low) / (high - low)] if low < B < high else []
    return max(found)


def test_thresholds_that_stop_at_the_horizon_lose_welfare():
    assert best(T + 1) == Fraction(9, 100)
    assert (
        f"at most {float(best(T)):.5f}, against 0.09"
        in paper_claim("theorem-5.1/thresholds-at-most-T").comment
    )
