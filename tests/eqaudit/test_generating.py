"""`eqaudit generate`, as a user runs it."""

import json
import os
import runpy
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import eqaudit
from eqaudit.cli import main

MODEL = ["--density", r"\theta e^{-\theta x}", "--name", "rate"]
AUDIT = r"""
schema = 1
title = "A short paper"
[family]
density = '\theta e^{-\theta x}'
unknown = ['\theta']
[notation]
S = '\sum_{i=1}^n x_i'
[priors.gamma]
density = '\theta^{a-1} e^{-b\theta}'
[[claim]]
label = "4"
printed = '\frac{n + a}{S - b}'
is = "posterior mean"
of = '\theta'
prior = "gamma"
"""


def generate(out, *more):
    return main(["generate", *MODEL, "--out", str(out), *more])


def test_a_typed_model_agrees_with_scipy(tmp_path):
    done = eqaudit.generate(eqaudit.model(density=r"\theta e^{-\theta x}", prior="gamma"), tmp_path)
    made, data = runpy.run_path(str(done.module)), np.array([0.5, 1.25, 4.0])
    posterior = stats.gamma(2 + 3, scale=1 / (1.5 + data.sum()))
    given = {"S": made["statistic_S"](data), "n": 3, "a": 2, "b": 1.5}
    np.testing.assert_allclose(made["cdf"](data, 2), stats.expon.cdf(data, scale=0.5))
    assert made["posterior_mean_theta"](**given) == pytest.approx(posterior.mean())
    assert made["posterior_quantile_theta"](**given, q=0.9) == pytest.approx(posterior.ppf(0.9))
    assert made["bayes_entropy_theta"](**given, c=1) == pytest.approx(1 / posterior.expect(lambda rate: 1 / rate))
    assert made["log_likelihood_derivatives"](data, [1, 2])["l_11"] == pytest.approx([-3, -0.75])


def test_a_docstring_says_how_the_printed_form_differs(tmp_path):
    (tmp_path / "short.toml").write_text(AUDIT)
    done = eqaudit.generate(tmp_path / "short.toml", tmp_path)
    function = runpy.run_path(str(done.module))[done.functions[0]]
    assert function(S=4, n=3, a=2, b=1) == 1
    assert "Equation (4): the printed form is wrong: it has `-` for `+`" in function.__doc__


def test_check_tells_a_stale_module_and_writes_nothing(tmp_path, capsys):
    assert generate(tmp_path, "--check") == 1
    assert not list(tmp_path.iterdir())
    assert (generate(tmp_path), generate(tmp_path, "--check")) == (0, 0)
    edited = (tmp_path / "rate.py").read_text() + "# my note\n"
    (tmp_path / "rate.py").write_text(edited)
    assert generate(tmp_path, "--check") == 1
    capsys.readouterr()
    assert generate(tmp_path, "--json") == 0
    (copy,) = json.loads(capsys.readouterr().out)["copies"]
    assert (tmp_path / copy).read_text() == edited


@pytest.mark.slow
def test_the_output_does_not_depend_on_the_process(tmp_path):
    assert generate(tmp_path) == 0
    command = [sys.executable, "-m", "eqaudit", "generate", *MODEL, "--out", str(tmp_path), "--check"]
    assert subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": "7"}, capture_output=True).returncode == 0


@pytest.mark.parametrize("name", ["rate.py", "test_rate.py"])
def test_a_foreign_file_stops_all_writing(tmp_path, capsys, name):
    (tmp_path / name).write_text("mine = 1\n")
    assert generate(tmp_path) == 2
    assert "eqaudit did not write this" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine = 1\n"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "either a TARGET"),
        (["abu-salih", "--family", "gamma"], "either a TARGET"),
        (["abu-salih", "--prior", "gamma"], "brings its own model"),
        (["--family", "gamma", "--name", "../up"], "cannot have this name"),
        ([__file__], "a bundled paper or an audit file"),
    ],
)
def test_bad_input(tmp_path, capsys, words, cause):
    assert main(["generate", *words, "--out", str(tmp_path)]) == 2
    assert cause in capsys.readouterr().err
