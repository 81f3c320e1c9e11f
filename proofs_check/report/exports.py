"""The findings as a document: an erratum in LaTeX, or a short page in Markdown."""

from collections.abc import Iterator

from proofs_check.report.blocks import Block, Code, Heading, NewPage, Paragraph
from proofs_check.report.documents import common, summary
from proofs_check.report.documents.erratum import Erratum
from proofs_check.report.documents.record import Record
from proofs_check.report.formats.latex import to_latex
from proofs_check.report.formats.markdown import to_markdown
from proofs_check.report.proofs import Proofs
from proofs_check.review import Review


def as_markdown(review: Review, complete: bool = False, proofs: Proofs | None = None) -> str:
    """The paper's findings come without their proofs, unless the `complete` record is to follow."""
    return to_markdown(list(_document(review, proofs, with_proofs=complete, complete=complete)))


def as_latex(review: Review, complete: bool = False, proofs: Proofs | None = None) -> str:
    return to_latex(list(_document(review, proofs, with_proofs=True, complete=complete)))


def main_part(review: Review, record: Record, with_proofs: bool = True) -> Iterator[Block]:
    """The erratum, or claims that are not the paper's."""
    if review.of_paper:
        yield from Erratum(review, record.proofs if with_proofs else None).blocks()
    else:
        yield from summary.of_own_claims(review)
        yield from common.notation_key() if review.dynamics is None else ()
        yield from record.own_claims()


def appendix(review: Review, record: Record) -> list[Block]:
    record.proofs.prepare()
    blocks = [*record.rest(), *record.tables()]
    title = "The complete record" if review.of_paper else "What these rest on"
    return [NewPage(), Heading(2, title, "report:record"), *blocks] if blocks else []


def _document(review: Review, proofs: Proofs | None, with_proofs: bool, complete: bool) -> Iterator[Block]:
    record = Record(review, proofs or Proofs(review.findings))
    yield Heading(1, summary.title(review))
    yield from main_part(review, record, with_proofs)
    if complete:
        yield from appendix(review, record)
    elif review.of_paper:
        yield Paragraph(
            [
                "This is the output of ",
                Code("proofs-check audit"),
                ". With ",
                Code("--all"),
                " the complete record follows it, and ",
                Code("proofs-check show ID --proof"),
                " prints one claim with its proof.",
            ]
        )
