from verify.search.local.sampler import decided
from verify.search.necessity import needed_hypotheses, weakenings
from verify.trusted.language.statements import Model, Statement
from verify.trusted.model.problem import elaborate


def test_each_conjunct_is_dropped_in_turn():
    steps = []
    statement = Statement("x^2 <= x + ln(y) - ln(y)", ("0 <= x <= 1", "y > 0", "x < 7"))
    answers = needed_hypotheses(statement, effort=0.25, progress=lambda *step: steps.append(step))
    needed = {answer.hypothesis: answer.needed for answer in answers}
    assert needed == {"0 <= x": True, "x <= 1": True, "y > 0": True, "x < 7": False}
    assert decided(elaborate(answers[0].without), answers[0].result.witness).status == "fails"
    assert answers[2].result.undefined_at is not None
    assert steps == [(1, 4), (2, 4), (3, 4), (4, 4)]


def test_each_class_is_widened():
    statement = Statement("U(t, k + 1) >= U(t, k)", (), Model("atomless", "increasing", "monotone"))
    assert {answer.hypothesis: answer.needed for answer in needed_hypotheses(statement, effort=0.25)} == {
        "the prior has no atoms": False,
        "the signal is non-decreasing": True,
        "the utility is non-increasing in t": False,
    }


def test_a_wider_class_keeps_the_range_of_its_parameters():
    ((_, wider),) = weakenings(Statement("mean(1) >= 1/(2 + G)", (), Model("g-decaying")))
    assert (wider.model.prior, wider.given) == ("non-increasing", ("G >= 0",))
