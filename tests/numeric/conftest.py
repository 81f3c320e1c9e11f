import pytest

from verify.logic.claims import Model
from verify.logic.parser import parse
from verify.model.setting import parse_model
from verify.numeric.evaluator import Evaluator


@pytest.fixture(scope="session")
def run():
    """The truth of a formula, or the value of an expression, under a concrete model."""

    def run(text, prior="uniform", signal="p", utility="fully-effective", shortcuts=True, **values):
        evaluator = Evaluator(parse_model(Model(prior, signal, utility)), values, shortcuts=shortcuts)
        term = parse(text)
        return evaluator.truth(term) if term.is_formula else evaluator.value(term)

    return run
