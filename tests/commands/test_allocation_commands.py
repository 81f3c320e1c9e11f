import json

import pytest

from proofs_check.report import figures, trends
from verify import Model
from verify.allocate import allocate

SMALL = ("--horizon", 3, "--budget", "10%", "--prior", "beta(1,1)")


def document(result):
    assert result.exit_code == 0, result.output
    found = json.loads(result.stdout)
    assert found["format"] == 1
    return found


@pytest.mark.parametrize("method", ["fast", "paper", "lp"])
def test_allocate_gives_the_policy_in_the_paper_form(run, method):
    found = document(run("allocate", *SMALL, "--method", method, "--exact", "--json"))
    assert (found["exact_welfare"], found["thresholds"], found["t_hat"]) == ("1/12", [1, 3, 4], 1)
    assert (found["welfare"], found["spend"], found["rho"]) == pytest.approx((1 / 12, 0.1, 0.8))
    assert found["model"]["prior"] == "beta(1,1)"


def test_a_saved_certificate_is_rechecked(run, tmp_path):
    path = tmp_path / "best.json"
    assert run("allocate", *SMALL, "--discount", "0.9", "--certificate", path).exit_code == 0
    checked = run("recheck", path)
    assert checked.exit_code == 0 and "(9/10)^(t - 1)" in " ".join(checked.stdout.split())
    path.write_text(json.dumps(json.loads(path.read_text()) | {"budget": "1/5"}))
    assert run("recheck", path).exit_code == 1


def test_the_other_commands_give_json(run):
    assert document(run("timing", *SMALL, "--exact", "--json"))["exact_welfare"][0] == "1/12"
    assert document(run("ranking", "--prior", "uniform", "--json"))["risk"][0] == pytest.approx(1 / 3)
    assert document(run("fit", "1/2", "1/6", "--json"))["corrected"]["prior"] == "beta(1,1)"
    simulated = document(run("simulate", *SMALL, "--thresholds", "1,2,3", "--population", 999, "--json"))
    assert simulated["large_n_welfare"] == pytest.approx(1 / 12)


@pytest.mark.parametrize(
    "words",
    [
        ("allocate", "--horizon", 10_000, "--budget", 1000, "--population", 10_000),
        ("allocate", *SMALL, "--signal", "1-p"),
        ("timing", "--horizon", 100, "--budget", "0.1", "--prior", "beta(1,21)", "--signal", "1-(1-p)^3"),
        ("ranking",),
        ("simulate", *SMALL),
        ("fit", "0.1", "0.095"),
    ],
    ids=lambda words: words[0],
)
def test_text_fits_a_terminal(run, words):
    lines = run(*words).stdout.splitlines()
    assert 5 < len(lines) < 50 and max(map(len, lines)) <= 80


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("allocate", "--horizon", 30, "--budget", "0.1", "--method", "paper"), "too long"),
        (("allocate", *SMALL, "--discount", "2"), "discount"),
        (("allocate", *SMALL, "--plot", "picture.txt"), ".png"),
        (("timing", "--horizon", 3, "--budget", "nan"), "budget"),
        (("ranking", "--prior", "atom(1)"), "nobody is active"),
        (("simulate", *SMALL, "--thresholds", "1;2"), "commas"),
        (("fit", "0.7", "0.6"), "shares of one pool"),
        (("figures", "other", "--plot", "a.png"), "unknown figure"),
    ],
)
def test_bad_input_exits_with_2(run, words, cause):
    result = run(*words)
    assert result.exit_code == 2 and cause in result.stderr and not result.stdout


@pytest.mark.parametrize(
    ("words", "name", "start"),
    [
        (("allocate", *SMALL, "--utility", "-1"), "a.png", b"\x89PNG"),
        (("timing", *SMALL), "a.svg", b"<?xml"),
        (("ranking", "--horizon", 2), "a.pdf", b"%PDF"),
        (("figures", "illustration"), "a.svg", b"<?xml"),
    ],
)
def test_plot_writes_the_format_of_its_name(run, tmp_path, words, name, start):
    assert run(*words, "--plot", tmp_path / name).exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_picture_shows_the_thresholds_and_the_split_cell():
    best = allocate(Model(trends.NELS), 10, "0.1")
    curve, split = figures.draw(best).axes[0].lines
    assert tuple(curve.get_ydata()) == best.thresholds
    assert split.get_xydata().tolist() == [[7, 1]]


@pytest.mark.parametrize("figure", [figures.by_budget, figures.by_prior])
def test_the_paper_s_trends_need_its_convention(figure):
    caption = " ".join(figure().get_supxlabel().split())
    assert "we chose T = 10" in caption
    assert "(the model): the trend appears in part" in caption
    assert "(Section 5): the trend appears." in caption


def test_the_trends_fade_at_a_long_horizon():
    assert "the trend does not appear" in trends.by_budget(50).remarks[1]


@pytest.mark.parametrize("people", ["10,000", "10_000", "1e4", "10^4"])
def test_counts_may_be_written_as_people_write_them(run, people):
    plain = run("allocate", "--horizon", 10, "--budget", 1000, "--population", 10000, "--json")
    spelt = run("allocate", "--horizon", "1e1", "--budget", "1,000", "--population", people, "--json")
    assert document(spelt) == document(plain)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["allocate", "--horizon", "2.5", "--budget", "0.1"], "not a whole number"),
        (["allocate", "--horizon", "9^9^9", "--budget", "0.1"], "too large"),
        (["allocate", "--horizon", "3", "--budget", "0,100"], "without commas"),
        (["allocate", "--horizon", "3", "--budget", "10"], "write a percentage with %"),
        (["fit", "-0.1", "0.2"], "negative"),
    ],
)
def test_a_bad_number_is_refused_with_its_cause(run, words, cause):
    result = run(*words)
    assert result.exit_code == 2 and cause in result.stderr
