"""What an erratum says of the unnumbered text."""

from proofs_check.notes import Caveat

NOTES = [
    Caveat(
        "remark-assumptions",
        "Footnote to Assumption 4.2",
        "It refers to the appendix for a version with any Lipschitz concave signal. The appendix has none.",
    ),
    Caveat(
        "remark-nels",
        "Section 5.3, the priors",
        "The figures are read in the light of Theorem 4.3, but none of their priors is G-decaying: each has "
        "α < 1.",
        ["remark-nels/priors-are-not-G-decaying"],
    ),
    Caveat(
        "remark-nels",
        "Section 5.3, the posterior",
        "It is right for a prior one step before the first observation. With the prior at t = 1, as in "
        "Sections 3 and 4, its second parameter is β + 2t - k - 1.",
        ["remark-nels/posterior-with-earlier-prior", "remark-nels/posterior-repaired"],
    ),
]
