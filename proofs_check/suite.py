"""The paper's claims as tests: `pytest --pyargs proofs_check.suite`."""

from proofs_check.catalogue import paper

CLAIMS = list(paper().claims.values())
