"""False twins: a true claim with a hypothesis dropped, a class widened or a constant tightened too far.

To add one, add a line. `without` names the one hypothesis that contains that text; `tighter` replaces text in
the conclusion or its abbreviations; `prior`, `signal` and `utility` replace the model's.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Twin:
    of: str
    without: str = ""
    tighter: tuple[str, str] | None = None
    prior: str = ""
    signal: str = ""
    utility: str = ""

    def __str__(self):
        change = self.without or (self.tighter or [""])[-1] or self.prior or self.signal or self.utility
        return f"{self.of}:{change}"

    def applied_to(self, claim):
        given = [text for text in claim.given if not (self.without and self.without in text)]
        assert len(claim.given) - len(given) == bool(self.without), f"{self}: name exactly one hypothesis"
        old, new = self.tighter or ("", "")
        options = {
            name: getattr(self, name) for name in ("prior", "signal", "utility") if getattr(self, name)
        }
        twin = replace(
            claim,
            given=given,
            shows=claim.shows.replace(old, new),
            where={name: text.replace(old, new) for name, text in claim.where.items()},
            model=replace(claim.model, **options),
        )
        assert twin.statement != claim.statement, f"{self}: nothing was changed"
        return twin


TWINS = [
    Twin("theorem-3.1/exact-condition/observations-help", signal="any"),
    Twin(
        "theorem-3.1/exact-condition/necessary-and-sufficient",
        tighter=("- observation_gain", "- observation_gain/2"),
    ),
    Twin("theorem-3.1/bound-for-a-pair-at-low-risk", without="r >= 0"),
    Twin("remark-ranking/harder-later", without="m < 1"),
    Twin("theorem-4.3", without="W(later) > W(t)"),
    Twin("theorem-4.3", tighter=("T/2 + (G/4 + (gamma + 1/gamma)/4 + 1)*((gamma + 1)*ln(1/B) + 1)", "T/4")),
    Twin("theorem-4.5/two-rates", without="W(later) > W(t)"),
    Twin("theorem-4.5/one-rate", without="W(later) > W(t)"),
    Twin("theorem-4.5/one-step-bound", without="W(t + 1) > W(t)"),
    Twin("theorem-4.5/one-step-bound-for-one-rate", without="W(t + 1) > W(t)"),
    Twin("theorem-5.1/no-empty-cells", without="0 < s(p) < 1"),
    Twin("lemma-E.1/both-rise", without="nondecreasing(f(p))"),
    Twin("lemma-E.1/function-falls", without="nondecreasing(sigma(p))"),
    Twin("lemma-E.1/unbounded-ratio", without="nondecreasing(f(p))"),
    Twin("lemma-E.1/ratio-falls", without="expect(sigma(p)) == 1"),
    Twin("lemma-E.2/for-non-decreasing-a", without="nondecreasing(a(x)"),
    Twin("lemma-E.3", without="ordered(exception"),
    Twin("lemma-E.3/distinct-parameters", without="ordered(exception"),
    Twin("proposition-E.4", signal="any"),
    Twin("proposition-E.4/with-point-masses", signal="any"),
    Twin("proposition-E.4/same-order-if-strict", without="s(x) < s(y)"),
    Twin("proposition-E.4/condition-is-met-if-strict", without="s(x) < s(y)"),
    Twin("lemma-E.5/monotone-in-k", signal="any"),
    Twin("lemma-E.5/monotone-in-k", utility="any"),
    Twin("lemma-E.5/monotone-in-t", utility="increasing"),
    Twin("lemma-E.6", signal="increasing"),
    Twin("lemma-E.8/repaired", tighter=("*m*K", "*m*K*0.9")),
    Twin("lemma-E.9/one-more-step", tighter=(">= mu", ">= 1.000001*mu")),
    Twin("lemma-E.9/one-more-observation", tighter=("1/(k + 1)", "0.9/(k + 1)")),
    Twin("lemma-E.9/sharper", tighter=("1/(k + 2)", "1/(k + 2.01)")),
    Twin("proposition-E.10/mean", tighter=("2 + G", "1.999999 + G")),
    Twin("proposition-E.10/variance", tighter=("3 + G", "2.999999 + G")),
    Twin("proposition-E.10/mean-bound-falls", tighter=("< 0", "< -10^-12")),
    Twin("proposition-E.10/variance-bound-falls", tighter=("< 0", "< -10^-12")),
    Twin("proposition-E.10/tail-prior-is-g-decaying", tighter=("-G*", "-0.999*G*")),
    Twin("proposition-E.10/mean-by-parts-for-positive-g", without="G > 0"),
    Twin("proposition-E.10/square-by-parts-for-positive-g", without="G > 0"),
    Twin("proposition-E.11/fully-effective", tighter=("- 1*p", "- 1.000001*p")),
    Twin("proposition-E.11/risky", tighter=("(c - u(p, t))", "(0.999*c - u(p, t))")),
    Twin("proposition-E.11/partial", tighter=("alpha*p", "1.001*alpha*p")),
    Twin("proposition-E.11/reduction", tighter=("^(T - t)*p", "^(T - t - 1)*p")),
    Twin("lemma-E.12", prior="any-density"),
    Twin("lemma-E.12", tighter=("(gamma + 1)", "gamma")),
    Twin("lemma-E.12/sharper", tighter=("1 + 1/gamma", "1 + 1.1/gamma")),
    Twin("lemma-F.1", without="0 <= x(t, k) <= m(t, k)"),
    Twin("lemma-5.2/count", tighter=("<= 6*", "<= 2.4*")),
    Twin("lemma-5.2/covers", without="0 <= q(t + 1) - q(t)"),
    Twin("theorem-5.3/count", tighter=("<= 9*", "<= 5.99*")),
    Twin("theorem-5.3/no-empty-cells", prior="any"),
    Twin("theorem-5.3/is-a-candidate", without="0 <= x(t, k) <= m(t, k)"),
    Twin("theorem-5.1/exchange-keeps-the-sign", signal="any"),
    Twin("theorem-5.1/is-optimal", without="t, 1, T) <= B"),
    Twin("half-horizon", tighter=("< T", "< T - 1")),
    Twin("half-horizon/attained", tighter=("> W(t)", "> 1.0001*W(t)")),
    Twin("remark-model/constant-utility-at-zero", without="shifted(t + 1) > shifted(t)"),
    Twin("remark-ranking/can-worsen/high-inequality", prior="0.499*beta(4,1) + 0.501*beta(1,4)"),
    Twin("remark-ranking/can-worsen/g-decaying", prior="density(1 + 9*(1 - p)^10)"),
    Twin("remark-ranking/only-the-population-hurts", without="risk(t + 1) >= risk(t)"),
    Twin("remark-timing/condition-fails-for-good", without="later > t"),
    Twin("remark-timing/second-condition-fails-for-good", without="later > t"),
    Twin("remark-timing/fraction-of-a-long-horizon", tighter=("< T", "< 0.999*T")),
    Twin("remark-timing/a-fraction-in-the-limit", tighter=("1/2 + epsilon", "1/2 + 0.999*epsilon")),
    Twin("theorem-3.1/fails-for-every-alpha", without="t >= 50*ell"),
    Twin("lemma-E.8/by-hand", prior="1/2*atom(0) + 1/2*atom(1/2)"),
    Twin("theorem-5.1/by-hand", tighter=("< W(1)", "< 4/5*W(1)")),
    Twin("remark-timing/bound-falls-with-inequality", without="d > 0"),
    Twin("remark-timing/bound-falls-with-budget", tighter=("tw < tb", "tw + 10^-9 < tb")),
    Twin("appendix-C/two-cells-suffice-mended", without="G > 2"),
    Twin("weak-duality", without="l >= 0"),
]
