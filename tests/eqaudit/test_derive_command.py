import json
import shutil
import subprocess

import pytest
import sympy as sp

import eqaudit
from checks.latex.meaning import read
from checks.worksheet.sheet import QUANTITIES
from eqaudit.cli import main

MODEL = ["--density", r"\theta e^{-\theta x}", "--prior", "gamma"]


def printed(capsys, *words):
    assert main(["derive", *words]) == 0
    return capsys.readouterr().out


def test_json_holds_the_estimator_with_conditions_and_steps(capsys):
    sheet = json.loads(printed(capsys, *MODEL, "--of", r"\theta", "--loss", "entropy:2", "--json"))
    estimator = next(quantity for quantity in sheet["quantities"] if quantity["name"] == "estimator")
    point = dict(zip(sp.symbols("a b n S", positive=True), (2, 3, 4, 5), strict=True))
    assert read(estimator["short"]).subs(point) == sp.sqrt(5 * 4) / 8  # a gamma posterior with shape 6 and rate 8
    assert (estimator["conditions"], estimator["check"]) == (["a + n > 2"], "checked against quadrature")
    assert any("gamma kernel" in step["text"] for step in estimator["steps"])
    assert sheet["estimator"] == estimator["latex"]


def test_a_censored_statistic_is_named_whole(capsys):
    assert "(a + r)/(S + b)" in printed(capsys, *MODEL, "--scheme", "type-ii", "--of", "theta")


def test_what_does_not_exist_is_said(capsys):
    text = printed(
        capsys, "--family", "exponential", "--prior", "inverted-gamma", "--of", "theta", "--loss", "linex:-1"
    )
    assert "none: a posterior expectation that this needs is infinite" in text


def test_a_support_may_begin_with_a_minus_sign(capsys):
    assert "E(X) = 0" in printed(capsys, "--density", r"e^{-x^2}/\sqrt{\pi}", "--support", "-inf,inf", "--show", "mean")


@pytest.mark.parametrize("method", ["lindley", "tierney-kadane", "mle"])
def test_each_method_gives_an_estimator(capsys, method):
    words = ("--family", "lomax", "--prior", "gamma", "--of", "R(t)", "--method", method, "--json")
    assert r"\lambda" in json.loads(printed(capsys, *words))["estimator"]


@pytest.mark.parametrize(
    "words",
    [
        ["--of", "q"],
        ["--of", "R(-1)"],
        ["--show", "hazzard"],
        ["--method", "lindley"],
        ["--method", "best"],
        ["--loss", "linex:1"],
        ["--level", "95"],
        ["--transform", "2"],
    ],
)
def test_bad_input_gets_one_message(capsys, words):
    assert main(["derive", "--family", "exponential", *words]) == 2
    captured = capsys.readouterr()
    assert (captured.out, captured.err.count("\n")) == ("", 1)


def test_the_help_lists_every_quantity(capsys):
    with pytest.raises(SystemExit):
        main(["derive", "--help"])
    assert set(QUANTITIES) <= set(capsys.readouterr().out.split())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_the_latex_of_every_quantity_compiles(capsys, tmp_path):
    body = printed(capsys, *MODEL, "--show", "all", "--transform", "x^2", "--latex")
    source = rf"\documentclass{{article}}\usepackage{{amsmath,amssymb}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "sheet.tex").write_text(source)
    run = subprocess.run(["pdflatex", "-halt-on-error", "sheet.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert run.returncode == 0, run.stdout[-500:]


def test_objects_display_as_mathematics():
    model = eqaudit.model("rayleigh", prior="jeffreys")
    sheet = eqaudit.derive(model, show="hazard")
    assert all(r"\lambda^{2}" in shown._repr_latex_() for shown in (model, sheet, sheet["hazard"]))


GAMMA = ["--density", r"\theta^p x^{p-1} e^{-\theta x}/\Gamma(p)"]


@pytest.mark.parametrize(
    "words",
    [
        [*GAMMA, "--known", "p=2000"],
        [*GAMMA, "--known", "p=10^9"],
        [*GAMMA, "--prior", "gamma(10^9,1)"],
        [*MODEL, "--loss", "entropy:1e9"],
        ["--cdf", r"(1-2^{-x})^\theta", "--of", "R(10^{10})"],
    ],
)
def test_a_value_that_takes_the_model_beyond_a_limit(capsys, words):
    assert main(["derive", *words]) == 2
    assert "limit of" in capsys.readouterr().err
