"""A claim, a witness and a proof, as a mathematician would state them."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction

from proofs_check.report.blocks import (
    Block,
    Code,
    Formula,
    Inline,
    Paragraph,
    ProofLine,
    ProofText,
    Tex,
    Text,
    separated,
)
from proofs_check.report.documents.notation import Notation
from proofs_check.report.proofs import ReadableProof
from verify import Claim, Finding, InputError, Model, Verdict
from verify.exposition import CONTRADICTION, Lemma, Lines, Piece, Role
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, apply, call, rewrite, subterms, var
from verify.trusted.model.quantities import COMPUTED
from verify.trusted.model.setting import parse_model

_OPEN = Model(prior="any-density", signal="any", utility="any")
_CLASSES = {
    "prior": {
        "any": "", "atomless": "has no point mass", "any-density": "has a density",
        "non-increasing": "has a non-increasing density", "g-decaying": "is G-decaying",
        "uniform": "is uniform",
    },
    "signal": {"any": "", "increasing": "is non-decreasing", "concave": "is concave, from 0 to 1"},
    "utility": {
        "any": "", "increasing": "is non-decreasing in p", "fully-effective": "is the fully effective one",
        "monotone": "is non-decreasing in p and non-increasing in t",
        "standard": "meets the assumptions of Section 2",
    },
}  # fmt: skip
_SIGNS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_NUMBER = r"~?(-?\d+(?:/\d+|\.\d*)?(?:e[-+]?\d+)?)"
_LONGEST_FRACTION = 11


def _member(option: str, text: str) -> list[Inline]:
    """Such as "the prior is G-decaying". Nothing for a class that leaves the option free."""
    if text in _CLASSES[option]:
        return [f"the {option} {words}"] if (words := _CLASSES[option][text]) else []
    try:
        term = parse(text.replace("Beta", "beta"))
    except InputError:
        return [f"the {option} is ", Code(text)]
    if option == "prior":
        laws = ("beta", "atom", "density")
        return [
            "the prior is ",
            rewrite(term, lambda t: call(f"prior {t.name}", *t.args) if t.name in laws and t.args else t),
        ]
    if term.name == "decaying":
        return [
            "the utility is ",
            *(["("] * (len(term.args) > 1)),
            *separated([[rate] for rate in term.args]),
            ")" * (len(term.args) > 1) + "-decaying",
        ]
    formula = getattr(parse_model(Model(**{option: text})), option).expression
    head = call("s", var("p")) if option == "signal" else call("u", var("p"), var("t"))
    return [f"the {option} is ", Code(text)] if formula is None else [apply("==", head, formula)]


def _options_that_matter(notation: Notation, in_proof: list[Term]) -> list[str]:
    problem = notation.problem
    written = [parse_model(_OPEN).write_out(formula) for formula in (problem.conclusion, *problem.given)]
    used = {part.name if part.op == "call" else part.op for formula in written for part in subterms(formula)}
    used |= {part.op for formula in in_proof for part in subterms(formula)}
    signs = {"prior": {"expect", "shape", "atomless"}, "signal": {"s"}, "utility": {"u"}}
    return [option for option, names in signs.items() if used & (names | set(COMPUTED))]


def statement(
    claim: Claim, is_ours: bool, lead: Text = (), proof: ReadableProof | None = None
) -> list[Block]:
    """Only the assumptions and the abbreviations that the formula depends on."""
    notation = Notation(claim, proof.lines if proof else (), is_ours)
    shows, *given = map(notation.read, (claim.shows, *claim.given))
    in_proof = [line.formula for line in proof.lines] if proof else []
    model = [
        _member(option, getattr(claim.model, option)) for option in _options_that_matter(notation, in_proof)
    ]
    dynamics = [
        [f"the {name} is ", Code(text)]
        for name, text in claim.model.to_json().items()
        if name not in _CLASSES
    ]
    model = [[notation(piece) if isinstance(piece, Term) else piece for piece in text] for text in model]
    assumed: list[Text] = [*model, *dynamics, *([notation(term)] for term in given)]
    where = notation.definitions([shows, *given, *in_proof])
    text = [*lead]
    if where:
        text += ["Write ", *separated(([each] for each in where), last=" and "), ". "]
    if any(assumed):
        text += [
            "Suppose that ",
            *separated(assumed, last=", and " if len(assumed) > 2 else " and "),
            ". Then",
        ]
    return [Paragraph(text), Formula(notation(shows))] if text else [Formula(notation(shows))]


def witness(finding: Finding, is_ours: bool) -> list[Inline]:
    """The case in which the claim fails, and what it would say there."""
    case = finding.witness
    if case is None:
        return []
    notation = None if finding.claim.parts else Notation(finding.claim, is_ours=is_ours)

    def equation(name: str, value: str) -> list[Inline]:
        try:
            term = apply("==", parse(name), parse(re.sub(r"(\d)e(-?\d+)", r"\1*10^(\2)", value)))
        except InputError:
            return [Code(f"{name} = {value}")]
        return [notation(term) if notation else term]

    members = [_member(option, text) for option in _CLASSES if (text := getattr(case, option))]
    values = [equation(*pair) for pair in {**case.functions, **case.values}.items()]
    where = separated([*members, *values], last=" and ")
    return [*(["When ", *where, ", it"] if where else ["It"]), *_outcome(finding), "."]


def _outcome(finding: Finding) -> list[Inline]:
    if finding.verdict == Verdict.ILL_POSED:
        return [f" is undefined ({finding.evidence.rpartition('undefined: ')[2]})"]
    found = re.search(rf"(?:^|: ){_NUMBER} ([<>=!]=?) {_NUMBER} is false", finding.evidence)
    if found is None:
        return [" is false"]
    left, right = Fraction(found[1]), Fraction(found[3])
    if "~" not in found[0] and max(len(found[1]), len(found[3])) <= _LONGEST_FRACTION:
        return [" would say ", Tex(f"{found[1]}{_SIGNS[found[2]]} {found[3]}")]
    digits = next((n for n in range(3, 17) if abs(left - right) > 20 * abs(left) / 10**n), 17)
    sides = [re.sub(r"e\+?(-?)0*(\d+)", r"\\cdot10^{\1\2}", f"{float(x):.{digits}g}") for x in (left, right)]
    return [" would say, to a few digits, ", Tex(f"{sides[0]}{_SIGNS[found[2]]} {sides[1]}")]


def _lead(words: str, notation: Notation) -> list[Inline]:
    """Such as "Fix p and q with", whose letters are mathematics."""
    first, *rest = words.split() or [""]
    if first not in ("Fix", "Choose"):
        return [f"{words} "] * bool(words)
    return [
        *separated([[first], *([w if w in ("and", "with") else notation(var(w))] for w in rest)], " "),
        " ",
    ]


def proof_text(proof: ReadableProof, is_ours: bool, cite: Callable[[str], Inline], keyed: bool) -> ProofText:
    """With `keyed`, the notation that all proofs share is explained elsewhere."""
    notation = Notation(proof.claim, proof.lines, is_ours)

    def inline(piece: Piece) -> Inline:
        if isinstance(piece, Lemma):
            return cite(piece.id)
        if isinstance(piece, Lines):
            return str(piece).replace("-", "–")
        return notation(piece) if isinstance(piece, Term) else piece

    def lines() -> Iterator[ProofLine]:
        for line in proof.lines:
            if (
                line.role == Role.NOTATION
                and keyed
                or line.role == Role.DEFINITION
                and notation.is_written_out(line.formula)
            ):
                continue
            text: list[Inline] = _lead(line.lead, notation)
            if line.formula == CONTRADICTION:
                text.append("This is a contradiction")
            elif line.is_claim and len(proof.lines) > 1:
                text.append("The claim follows")
            else:
                text.append(notation(line.formula))
            yield ProofLine(line.number, line.depth, text, list(map(inline, line.reason)))

    return ProofText(list(lines()))
