"""What an erratum says of Lemma E.8."""

from proofs_check.notes import Account

NOTES = [
    Account(
        "lemma-E.8",
        rank=1,
        gist="Lemma E.8 is false, and the printed proofs of Theorems 4.3 and 4.5 need it. A corrected bound "
        "takes its place.",
        fault=r"The proof applies Chebyshev's inequality after taking $\pi(p)-p$ to be non-decreasing. It is "
        "not: the transport map fixes both ends of the support.",
        example=r"Take $\tilde p=p$, $T=4$, $t=1$, $k=0$ and fully effective treatments, so that "
        r"$u^2(p)=1-(1-p)^2$, $L_u(2)=2$ and $\lambda_2=1$. Put mass $1/33$ at $p=0$ and $32/33$ at $p=1/2$. "
        r"At time 2 the posterior puts $4/5$ at $p=1/2$ after no positive, and all of it after one. So",
        worked="lemma-E.8/by-hand",
        also=["lemma-E.8/under-the-hypotheses-of-4.5"],
        correction="Under the hypotheses of Theorem 4.5, a bound like that of Lemma E.9 can replace the "
        "ratio of posterior means. This is all that the theorem needs.",
        proved=["lemma-E.8/repaired"],
    )
]
