import pytest

from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model


@pytest.fixture(scope="session")
def run():
    """The truth of a formula, or the value of an expression, under a concrete model."""

    def run(text, prior="uniform", signal="p", utility="fully-effective", shortcuts=True, **values):
        dynamics = {name: values.pop(name) for name in ("observations", "survival") if name in values}
        setting = parse_model(Model(prior, signal, utility, **dynamics))
        evaluator = Evaluator(setting, values, shortcuts=shortcuts)
        term = parse(text)
        return evaluator.truth(term) if term.is_formula else evaluator.value(term)

    return run
