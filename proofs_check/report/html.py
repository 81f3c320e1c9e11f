"""The audit as one page, with no script and nothing to fetch."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from proofs_check.graphs import Graph
from proofs_check.report import diagram, exports
from proofs_check.report.blocks import Block, Bold, Drawing, Heading, Paragraph
from proofs_check.report.documents import summary
from proofs_check.report.documents.record import Record
from proofs_check.report.formats.font import font_face
from proofs_check.report.formats.hypertext import to_html
from proofs_check.report.proofs import Proofs
from proofs_check.review import Review


def page(review: Review, proofs: Proofs | None = None) -> str:
    record = Record(review, proofs or Proofs(review.findings))
    main = [*exports.main_part(review, record), *_graphs(review), *_figures(review)]
    appendix = exports.appendix(review, record)
    body, rest = to_html(main), to_html(appendix)
    templates = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    return templates.get_template("page.html").render(
        title=summary.title(review),
        contents=[each for each in (*main, *appendix) if isinstance(each, Heading) and each.anchor],
        main=Markup(body),
        record=Markup(rest),
        font=Markup(font_face("".join(sorted(set(body + rest))))),
    )


def _graphs(review: Review) -> Iterator[Block]:
    ours = review.our_graph if review.of_paper else {each.claim.id: each.rests_on for each in review.chosen}
    if not (review.of_paper or any(ours.values())):
        return
    yield Heading(2, "What rests on what", "report:graphs")
    if review.of_paper:
        graph = _without_true_remarks(review)
        caption = "An arrow leads from a result to a proof that uses it. " + diagram.legend(
            review, graph, True
        )
        yield Drawing(diagram.svg(review, graph, printed=True), [Bold("In the paper's proofs. "), caption])
    caption = "A claim is proved only if all that it rests on is proved."
    caption += " Our own lemmas are not drawn." * review.of_paper
    yield Drawing(diagram.svg(review, ours, printed=False), [Bold("In the checked proofs. "), caption])


def _without_true_remarks(review: Review) -> Graph:
    def drawn(name: str) -> bool:
        return (
            name in review.printed or name not in review.findings or review.findings[name].verdict != "proved"
        )

    return {name: tuple(filter(drawn, uses)) for name, uses in review.paper_graph.items()}


def _figures(review: Review) -> Iterator[Block]:
    """They belong to Section 5.3 and Appendix C, and are drawn for an audit that takes those in."""
    if not review.of_paper or not any(
        name.startswith(("remark-nels/", "appendix-C/")) for name in review.ids
    ):
        return
    from proofs_check.report import figures

    yield Heading(2, "The paper's figures, computed again", "report:figures")
    yield Paragraph(["Each is drawn for the prior at t = 1, and for the prior one step earlier."])
    for number, draw in enumerate((figures.by_budget, figures.by_prior, figures.illustration), 1):
        figure = draw()
        picture, about = b64encode(figures.rendered(figure, "svg", dpi=100)).decode(), figure.get_suptitle()
        image = f'<img alt="{escape(about)}" src="data:image/svg+xml;base64,{picture}">'
        yield Drawing(image, [Bold(f"Figure {number}. "), f"{about}."])
