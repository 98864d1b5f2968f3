"""`eqaudit.simulate` against known biases and risks, and against SciPy's fits and quantiles."""

import csv
import io
import shutil
import subprocess
import warnings
from functools import partial

import numpy as np
import pytest
from scipy import special, stats
from sympy import Rational

import eqaudit
from eqaudit.cli import main
from numeric.fitting.mle import Outcome
from numeric.simulation import Estimand, Study
from numeric.simulation.replicating import Batch, Block
from numeric.simulation.sampler import Sampler


@pytest.mark.parametrize(
    ("family", "truth", "law"),
    [
        ("gamma", ["0.2", "1e-8"], stats.gamma(0.2, scale=1e8)),
        ("normal", ["-5000", "2"], stats.norm(-5000, 2)),
        ("pareto", ["0.5", "3"], stats.pareto(0.5, scale=3)),
    ],
)
def test_sampler_inverts_the_cdf(family, truth, law):
    family = eqaudit.model(family).family
    sampler = Sampler(family, dict(zip(family.parameters, map(Rational, truth), strict=True)))
    scores = np.linspace(-4, 4, 30)
    np.testing.assert_allclose(special.ndtri(law.cdf(sampler.at_scores(scores))), scores, atol=1e-5)


def test_bias_and_mse_match_theory():
    # With r failures, the total time on test is gamma(r), and each estimator here is a multiple of it.
    model = eqaudit.model("exponential", prior="jeffreys")
    study = eqaudit.simulate(model, {"theta": 2}, [20], replications=900, observed=0.5)
    multiples = {"mle": 1 / 10, "exact": 1 / 9, "lindley": 1.1 / 10}
    for cell in (cell for cell in study.cells if cell.method in multiples):
        bias = 2 * (10 * multiples[cell.method] - 1)
        assert cell.bias == pytest.approx(bias, abs=3.5 * cell.bias_se)
        assert cell.mse == pytest.approx(40 * multiples[cell.method] ** 2 + bias**2, abs=3.5 * cell.mse_se)
        assert cell.bias_se == pytest.approx(multiples[cell.method] * np.sqrt(40 / 900), rel=0.1)


def test_batched_fits_are_as_high_as_scipys_and_fail_only_at_a_boundary():
    model = eqaudit.model("compound-rayleigh")
    truth = tuple(zip(model.family.parameters, map(Rational, ("0.85", "0.71", "0.95")), strict=True))
    batch = Batch(Study(model, truth, (Estimand("a", truth[0][0]),), (15,), 20), Block(15, 0, 20))
    failed = batch.mle.outcome == Outcome.NONE
    assert 0 < failed.sum() < 20
    for values, ours, has_none in zip(batch.observed.values, batch.mle.value, failed, strict=True):
        with warnings.catch_warnings(action="ignore"):
            law = stats.weibull_min if has_none else stats.burr12
            theirs = law.logpdf(values, *law.fit(values, floc=0)).sum()
        pareto = stats.pareto.logpdf(values, *stats.pareto.fit(values, floc=0)).sum()
        assert ours <= max(theirs, pareto) + 1e-5 if has_none else ours >= theirs - 1e-7


def test_result_does_not_depend_on_the_workers():
    model = eqaudit.model("weibull", prior="gamma:2,1")
    alone, shared = (eqaudit.simulate(model, "k=2, lambda=1", [8, 30], replications=40, workers=n) for n in (1, 2))
    assert alone == shared


@pytest.mark.slow
def test_result_is_the_same_on_dask():
    distributed = pytest.importorskip("distributed")
    study = partial(eqaudit.simulate, eqaudit.model("exponential"), "2", [8, 30], replications=40)
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, worker_dashboard_address="127.0.0.1:0") as cluster:
        assert study(scheduler=cluster.scheduler_address) == study(workers=1)


@pytest.mark.parametrize(
    ("true", "options", "message"),
    [
        ("k=2", {}, r"no value is given for \\lambda"),
        ("k=2, lambda=-1", {}, "positive"),
        ("k=2, mu=1", {}, "not a parameter"),
        ("k=2, lambda=1", {"method": "exact"}, "needs a prior"),
        ("k=2, lambda=1", {"replications": 0}, "--replications"),
    ],
)
def test_bad_design_is_named(true, options, message):
    with pytest.raises(eqaudit.InputError, match=message):
        eqaudit.simulate(eqaudit.model("weibull"), true, [10], **options)


def test_outputs(tmp_path, capsys):
    command = ["simulate", "--family", "exponential", "--true", "1e-8", "--sizes", "5(5)15", "--of", r"-\theta"]
    files = {kind: tmp_path / f"study.{ending}" for kind, ending in (("csv", "csv"), ("tex", "tex"), ("plot", "svg"))}
    assert main([*command, "--workers", "1", *(f"--{kind}={path}" for kind, path in files.items())]) == 0
    rows = list(csv.DictReader(io.StringIO(files["csv"].read_text())))
    assert [(row["of"], row["n"]) for row in rows] == [(r"'-\theta", n) for n in ("5", "10", "15")]
    assert f"{float(rows[0]['mse']):.4g}" in capsys.readouterr().out
    assert "MSE" in files["plot"].read_text()
    if shutil.which("pdflatex"):
        paper = r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{study}\end{document}"
        (tmp_path / "paper.tex").write_text(paper)
        subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, check=True, capture_output=True)
