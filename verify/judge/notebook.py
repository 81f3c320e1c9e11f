"""How findings look in Jupyter."""

from html import escape

from verify.claims.mathml import claim_html, table_html
from verify.judge.findings import FAULTY, Audit, Finding
from verify.trusted.language.verdicts import Verdict


def _verdict(verdict: Verdict) -> str:
    colour = "#1a7f37" if verdict == Verdict.PROVED else "#cf222e" if verdict in FAULTY else "#9a6700"
    return f'<b style="color:{colour}">{verdict}</b>'


def finding_html(finding: Finding) -> str:
    texts = {
        "Implied": "; ".join(finding.implied),
        "Evidence": finding.evidence,
        "Witness": finding.witness,
        "Cross-check": finding.confirmation,
        "Rests on": ", ".join(finding.rests_on),
        "No proof": "" if finding.verdict in FAULTY else finding.open_goal,
    }
    rows = [(label, escape(str(text)).replace("\n", "<br>")) for label, text in texts.items() if text]
    return claim_html(finding.claim, [("Verdict", _verdict(finding.verdict)), *rows])


def audit_html(audit: Audit) -> str:
    rows = [(name, f"{_verdict(each.verdict)}: {escape(each.evidence)}") for name, each in audit.items()]
    return table_html("Interrupted" if audit.interrupted else "Verdicts", rows)
