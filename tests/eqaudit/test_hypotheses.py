"""The gamma-scale test and the sequential tests, against simulation and direct likelihood ratios."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import eqaudit
from eqaudit.cli import main
from numeric.conditional_gamma import ConditionalLaw
from numeric.conditional_gamma.inference import sufficient_statistics

MICE = Path(__file__).parents[2] / "examples" / "data" / "mice.csv"


@pytest.mark.parametrize(("shape", "n"), [(0.3, 3), (1, 10), (25, 6)])
def test_p_values_are_uniform_at_any_shape(shape, n):
    # So the test has its stated size at every level, and the limits, which invert it, their stated coverage.
    samples = np.random.default_rng(n).gamma(shape, 1 / 4, (120, n))
    p_values = [ConditionalLaw(n, 4 * mean).tails(excess)[0] for mean, excess in map(sufficient_statistics, samples)]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


@pytest.mark.parametrize("data", [[1.0, 3.0], [1e8, 1e8 + 1, 1e8 + 3], np.geomspace(1e-8, 1e-5, 3000)], ids=len)
def test_limits_are_the_rates_that_are_just_rejected(data):
    low, high = eqaudit.gamma_scale_test(data, 1, level=0.9).interval
    assert eqaudit.gamma_scale_test(data, low, "greater").p_value == pytest.approx(0.05, rel=1e-6)
    assert eqaudit.gamma_scale_test(data, high, "less").p_value == pytest.approx(0.05, rel=1e-6)


def test_mice_give_the_published_limit(capsys):
    command = ["test", "gamma-scale", str(MICE), "--rate", "0.05", "--alternative", "greater", "--level", "0.99"]
    assert main([*command, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["interval"] == [pytest.approx(0.028, abs=0.0015), None]  # the paper interpolates in its table
    assert result["p_value"] > 0.01


@pytest.mark.parametrize(("data", "message"), [([2, 0, 1], "row 2"), ([2], "two different"), ([2, 2], "two different")])
def test_gamma_test_refuses_what_it_cannot_use(data, message):
    with pytest.raises(eqaudit.InputError, match=message):
        eqaudit.gamma_scale_test(data, 1)


@pytest.mark.parametrize(("scale", "decision"), [(1, "accept"), (1.5, "reject")])
def test_wald_stops_where_the_likelihood_ratio_first_leaves_its_bounds(scale, decision):
    data = scale * np.random.default_rng(1).weibull(2, 200)
    result = eqaudit.sequential_test(data, eqaudit.model("rayleigh"), 1, r"\lambda=3/2", alpha=0.01, beta=0.1)
    path = np.cumsum(stats.weibull_min.logpdf(data, 2, scale=1.5) - stats.weibull_min.logpdf(data, 2))
    stop = np.argmax((path <= np.log(0.1 / 0.99)) | (path >= np.log(0.9 / 0.01))) + 1
    assert (result.decision, result.n) == (decision, stop)
    assert result.path == pytest.approx(path[:stop])


def test_girshick_compares_two_columns(tmp_path, capsys):
    (tmp_path / "pairs.csv").write_text("old,new\n1,2\n3,2.5\n0.5,4\n")
    command = ["test", "sequential", str(tmp_path / "pairs.csv"), "--column", "old", "--versus-column", "new"]
    assert main([*command, "--family", "exponential", "--null", "1", "--alternative", "2", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    pairs = np.array([[1, 2], [3, 2.5], [0.5, 4]])
    ratio = np.sum(stats.expon.logpdf(pairs, scale=[2, 1]) - stats.expon.logpdf(pairs, scale=[1, 2]))
    assert (result["decision"], result["log_ratio"]) == ("continue", pytest.approx(ratio))
