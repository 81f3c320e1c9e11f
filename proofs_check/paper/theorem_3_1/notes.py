"""What an erratum says of Theorem 3.1."""

from proofs_check.notes import Account, Caveat

NOTES = [
    Account(
        "theorem-3.1",
        rank=4,
        gist="The condition of Theorem 3.1 is not necessary, whichever constant the approximation is given. "
        "Its message, that ranking can worsen with time, is true.",
        fault=r"The formula for $\Delta R^t$ diverges where two signal rates meet, because the tail "
        r"approximation of $\Phi$ is used near its pole. The first lower bound then treats a bracket that "
        "can be negative as positive, and the second drops the conditioning on a close pair. The paper "
        "offers the theorem as an approximation, but the error is not small.",
        outcome="is false with the constants of its proof",
        example=r"Take $\tilde p=p$, and let $1/21$ of the pool at time $t$ have $p=0$ and the rest $p=7/8$. "
        r"Then $\mu^t=5/6$ and $\mathrm{Var}^t[p]=5/144$. The assumption on $\alpha$ holds for every "
        r"$\alpha$: within a cluster the kernel and the step function are both 1, and across the clusters "
        r"the braces are 0. Two individuals are alike with chance $401/441$, and one step later $29/49$, so "
        r"the risk falls. Yet the condition reads $5/4-6\sqrt{2\ln(1/\alpha)/t}<\ln(1/\alpha)/t$, which "
        r"fails for all $t\ge50\ln(1/\alpha)$.",
        also=["theorem-3.1", "theorem-3.1/with-its-assumption", "theorem-3.1/fails-for-every-alpha"],
        correction="An exact identity needs no approximation. With ties counting half, the change in risk "
        "is a population effect less an observation gain, which is never negative. Ranking improves exactly "
        "when the first is below the second.",
        proved=["theorem-3.1/exact-condition/decomposition"],
    ),
    Caveat(
        "theorem-3.1",
        "Theorem 3.1 and Assumption 4.2",
        "The theorem needs a signal with a Lipschitz inverse. That of Assumption 4.2 has none, as it is flat "
        "at p = 1.",
        ["theorem-3.1/under-assumption-4.2"],
    ),
]
