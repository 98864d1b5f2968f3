"""`eqaudit.estimate` against textbook formulas, SciPy, lifelines and brute-force integration."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import eqaudit
from eqaudit.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples" / "data"
MICE = np.loadtxt(EXAMPLES / "mice.csv", skiprows=1)
RATE = {"density": r"\theta e^{-\theta x}"}
BURR = stats.burr12.rvs(3, 1, size=15, random_state=1)  # SciPy's fit of it runs off to the Weibull limit
REAL = {"support": "-inf,inf", "assume": r"\mu \in \mathbb{R}"}


def estimate(data, of, model, **options):
    return eqaudit.estimate(data, eqaudit.model(**model), of, **options)


def weibull_nodes(data, log_prior):
    """Shapes, scales and posterior probabilities on a plain grid in logs."""
    shape, scale = np.meshgrid(np.geomspace(0.8, 12, 500), np.geomspace(60, 250, 500))
    logs = stats.weibull_min.logpdf(data[:, None, None], shape, scale=scale).sum(axis=0) + log_prior(shape, scale)
    return shape, scale, special.softmax(logs + np.log(shape * scale))


@pytest.mark.parametrize(
    ("loss", "expected"),
    [
        ("squared", lambda a, b: a / b),
        ("linex:3", lambda a, b: a / 3 * np.log1p(3 / b)),
        ("entropy:2", lambda a, b: np.sqrt((a - 1) * (a - 2)) / b),
        ("precautionary", lambda a, b: np.sqrt(a * (a + 1)) / b),
        ("quadratic", lambda a, b: (a - 2) / b),
        ("absolute", lambda a, b: stats.gamma.median(a) / b),
    ],
)
@pytest.mark.parametrize(("size", "scale"), [(1, 1e8), (5000, 1e-8)])
def test_every_loss_at_any_size_and_scale(loss, expected, size, scale):
    data = np.random.default_rng(1).exponential(scale, size)
    found = estimate(data, r"\theta", {**RATE, "prior": "gamma:2,3"}, loss=loss, method="exact")
    a, b = size + 2, data.sum() + 3
    assert found.estimate == pytest.approx(expected(a, b), rel=1e-10, abs=0)
    assert found.equal_tailed == pytest.approx(stats.gamma.ppf([0.025, 0.975], a) / b, rel=1e-7, abs=0)
    low, high = np.multiply(found.hpd, b)
    assert stats.gamma.cdf(high, a) - stats.gamma.cdf(low, a) == pytest.approx(0.95, abs=1e-7)
    assert stats.gamma.pdf(low, a) == pytest.approx(stats.gamma.pdf(high, a), rel=1e-3)


def test_quadrature_in_two_parameters():
    shape, scale, probabilities = weibull_nodes(MICE, lambda shape, scale: -shape / 4 - np.log(scale))
    reliability = np.exp(-((100 / scale) ** shape))
    found = estimate(MICE, "R(100)", {"family": "weibull", "prior": r"e^{-k/4}/\lambda"})
    exact = found["exact"]
    assert (exact.how, exact.error < 1e-8) == ("quadrature", True)
    assert exact.estimate == pytest.approx(np.sum(probabilities * reliability), rel=1e-6)
    assert probabilities[reliability < found.equal_tailed[0]].sum() == pytest.approx(0.025, abs=1e-4)
    for method in ("lindley", "tierney-kadane"):
        assert abs(found[method].estimate - exact.estimate) < abs(found["mle"].estimate - exact.estimate) / 5


def test_quadrature_in_three_parameters():
    data = stats.burr12.rvs(2, 1.5, size=15, random_state=np.random.default_rng(2))
    found = estimate(data, r"\alpha", {"family": "compound-rayleigh", "prior": "gamma:4,3"}, method="exact")
    alpha, beta, gamma = np.meshgrid(*[np.geomspace(0.02, 12, 60)] * 3, sparse=True)
    logs = sum(stats.burr12.logpdf(x, alpha, 1 / gamma, scale=beta ** (1 / alpha)) for x in data)
    probabilities = special.softmax(logs + sum(4 * np.log(value) - 3 * value for value in (alpha, beta, gamma)))
    assert found.estimate == pytest.approx(np.sum(probabilities * alpha), rel=1e-5)


def test_vague_prior_with_half_its_mass_beyond_doubles():
    # The rate integrates out; what is left is flat in log(lambda) below 1e-9, apart from the prior's lambda^0.001.
    data = np.random.default_rng(5).exponential(1, 25)
    logs = np.linspace(np.log(1e-9), np.log(5), 20001)
    exposure = 0.001 + np.expm1(np.exp(logs)[:, None] * data).sum(axis=1) / np.exp(logs)
    density = np.exp(0.001 * logs + np.exp(logs) * (data.sum() - 0.001) - 25.001 * np.log(exposure / exposure[0]))
    mass, moment = (integrate.trapezoid(f, logs) + 1000 * f[0] for f in (density, density * 25.001 / exposure))
    found = estimate(data, r"\theta", {"family": "gompertz", "prior": "gamma:0.001,0.001"}, method="exact")
    assert found.estimate == pytest.approx(moment / mass, rel=1e-6)


def test_posterior_with_two_distant_modes():
    model = {"density": r"\frac{e^{-(x-\mu^2)^2/2}}{\sqrt{2\pi}}", "prior": r"e^{\mu/40}", **REAL}
    found = estimate([399.0, 400.0, 401.0], r"\mu", model, method="exact")
    assert found.estimate == pytest.approx(20 * np.tanh(0.5), rel=1e-4)


def test_approximations_equal_their_formulas():
    n, total = len(MICE), MICE.sum()
    found = estimate(MICE, r"\theta", {**RATE, "prior": "gamma:3,100"})
    mle, power = n / total, n + 2
    assert found["lindley"].estimate == pytest.approx(mle * (1 + (3 - 100 * mle) / n), rel=1e-9)
    ratio = (power + 1) ** (power + 1.5) / power ** (power + 0.5) / np.e
    assert found["tierney-kadane"].estimate == pytest.approx(ratio / (total + 100), rel=1e-9)


def test_real_parameter_has_students_posterior():
    data = MICE - 200
    found = estimate(data, r"\mu", {"family": "normal", "prior": r"1/\sigma"})
    assert [result.estimate for result in found.results] == pytest.approx([data.mean()] * 4, rel=1e-7)
    assert found.hpd == pytest.approx(stats.t.interval(0.95, len(data) - 1, data.mean(), stats.sem(data)), rel=1e-6)


def test_truncated_prior_far_from_the_data():
    found = estimate(MICE, r"\theta", {**RATE, "prior": "uniform:1,2"})
    n, total = len(MICE), MICE.sum()
    excess = np.linspace(0, 40 / total, 200001)
    weights = (1 + excess) ** n * np.exp(-total * excess)
    assert found.estimate - 1 == pytest.approx(
        integrate.trapezoid(weights * excess) / integrate.trapezoid(weights), rel=1e-6
    )
    assert "left the range" in found["lindley"].warnings[0]


def test_support_that_depends_on_the_parameter():
    found = estimate(MICE, r"\theta", {"density": r"1/\theta", "support": r"0,\theta", "prior": r"1/\theta"})
    assert (found["mle"].estimate, found["mle"].standard_error, found["lindley"].estimate) == (165, None, None)
    assert found.estimate == pytest.approx(165 * 20 / 19)
    assert found.hpd == pytest.approx((165, 165 * 0.05 ** (-1 / 20)), rel=1e-6)


@pytest.mark.parametrize(
    ("options", "log_likelihood"),
    [
        ({"total": 30}, lambda law: 10 * law.logsf(165)),
        ({"total": 30, "stopped_at": 170}, lambda law: 10 * law.logsf(170)),
        ({"total": 30, "first_rank": 4}, lambda law: 3 * law.logcdf(40) + 7 * law.logsf(165)),
        ({"removals": MICE % 3}, lambda law: np.sum(MICE % 3 * law.logsf(MICE))),
    ],
)
def test_sampling_schemes(options, log_likelihood):
    def depth(scale):
        return -stats.expon.logpdf(MICE, scale=scale).sum() - log_likelihood(stats.expon(scale=scale))

    found = estimate(MICE, r"\theta", {"family": "exponential", "prior": r"1/\theta"}, **options)
    assert found["mle"].estimate == pytest.approx(optimize.minimize_scalar(depth, (50, 300)).x, rel=1e-6)
    scales = np.geomspace(30, 1200, 60)
    assert found.estimate == pytest.approx(special.softmax([-depth(scale) for scale in scales]) @ scales, rel=1e-6)


@pytest.mark.parametrize(
    ("model", "law", "of"),
    [
        ({"family": "gamma"}, stats.gamma, "k"),
        ({"density": r"\sqrt{\frac{l}{2\pi x^3}} \exp(-\frac{l (x-m)^2}{2 m^2 x})"}, stats.invgauss, "m/l"),
        ({"cdf": r"\Phi((\sqrt{x/b} - \sqrt{b/x})/a)"}, stats.fatiguelife, "a"),
    ],
)
def test_censored_fits_match_scipy(model, law, of):
    times, events = np.loadtxt(EXAMPLES / "remission.csv", delimiter=",", skiprows=1).T
    shape, _, scale = law.fit(stats.CensoredData.right_censored(times, events == 0), 1, floc=0, scale=30)
    theirs = np.where(events, law.logpdf(times, shape, 0, scale), law.logsf(times, shape, 0, scale)).sum()
    found = estimate(EXAMPLES / "remission.csv", of, model)
    assert found.estimate == pytest.approx(shape, rel=1e-3)
    assert found.log_likelihood == pytest.approx(theirs + 1e-6, abs=1.001e-6)


@pytest.mark.parametrize(
    ("data", "columns", "fitter", "model", "names"),
    [
        ("waltons", ("T", "E"), "Weibull", {"family": "weibull"}, ("rho_", "lambda_")),
        ("rossi", ("week", "arrest"), "LogNormal", {"family": "lognormal"}, ("mu_", "sigma_")),
        ("gbsg2", ("time", "cens"), "LogLogistic", {"cdf": "1/(1 + (x/a)^{-b})"}, ("alpha_", "beta_")),
    ],
)
def test_fits_and_standard_errors_match_lifelines(data, columns, fitter, model, names):
    lifelines, datasets = pytest.importorskip("lifelines"), pytest.importorskip("lifelines.datasets")
    times, events = (getattr(datasets, f"load_{data}")()[column] for column in columns)
    theirs = getattr(lifelines, f"{fitter}Fitter")().fit(times, events)
    found = estimate(times, eqaudit.model(**model).family.parameters[0].name, model, events=events)
    summary = theirs.summary.loc[list(names)]
    assert [fit.estimate for fit in found.parameters] == pytest.approx(list(summary["coef"]), rel=1e-4)
    assert [fit.standard_error for fit in found.parameters] == pytest.approx(list(summary["se(coef)"]), rel=1e-3)
    assert found.log_likelihood >= theirs.log_likelihood_ - 1e-8


def test_large_sample_is_fitted_as_if_every_value_were_used():
    data = 1e8 * np.random.default_rng(3).weibull(3, 100_000)
    logs = np.log(data / 1e8)
    shape = optimize.brentq(lambda k: 1 / k + logs.mean() - special.softmax(k * logs) @ logs, 1, 9, xtol=1e-14)
    assert estimate(data, "k", {"density": r"k l x^{k-1} e^{-l x^k}"}).estimate == pytest.approx(shape, rel=1e-9)


def test_maximum_at_a_kink():
    found = estimate(MICE[:19], r"\mu", {"density": r"\frac{1}{2s} e^{-|x-\mu|/s}", **REAL})
    assert found.estimate == pytest.approx(np.median(MICE[:19]), rel=1e-7)


@pytest.mark.parametrize(
    ("data", "of", "model", "options", "reason"),
    [
        # Less dispersed than an exponential sample, so the Lomax likelihood is highest in its exponential limit.
        (MICE, r"\alpha", {"family": "lomax"}, {}, r"MLE does not exist: .* \$\\alpha\$ goes to infinity"),
        ([3.0], "k", {"family": "weibull"}, {}, "MLE does not exist"),
        (MICE, "a", {"density": "a b e^{-a b x}"}, {}, "not identified"),
        (MICE, r"\alpha", {"family": "lomax", "prior": r"1/(\alpha\lambda)"}, {}, "improper"),
        ([3.0], r"\theta", {"family": "exponential", "prior": "1"}, {}, "improper"),
        ([3.0], r"\theta", {"family": "exponential", "prior": r"1/\theta"}, {}, "infinite"),
        ([3.0, 4.0], r"\mu", {"family": "normal", "prior": r"1/\sigma"}, {}, "infinite"),  # a Cauchy posterior
        (MICE, r"\sigma", {"family": "pareto", "known": "alpha=2", "prior": "uniform:50,60"}, {}, "no posterior"),
        (MICE, "c", {"family": "burr-xii"}, {}, "MLE"),  # with every value above 1, c runs to infinity
        (BURR, "c", {"cdf": "1 - (1 + (x/s)^c)^{-k}"}, {}, "MLE does not exist"),
        # A power tail cannot hold an exponential down, however far out that shows.
        (
            np.tile(MICE, 50),
            r"\lambda",
            {"family": "weibull", "prior": r"1/(k\lambda)"},
            {"loss": "linex:-0.01"},
            "infinite",
        ),
    ],
)
def test_what_does_not_exist_is_never_a_number(data, of, model, options, reason):
    found = estimate(data, of, model, **options)
    assert all(result.estimate is None for result in found.results if result.method != "mle" or "prior" not in model)
    assert re.search(reason, found[found.method].reason)


@pytest.mark.parametrize(
    ("data", "model", "options", "message"),
    [
        ([1, -2, 3], RATE, {}, r"row 2: -2 is outside the support"),
        ([1, 0], {"density": r"\theta x^{\theta-1} e^{-x^\theta}"}, {}, r"row 2: 0 is outside the support"),
        ([1, 2], RATE, {"total": 1}, "--total 1"),
        ([1, 2], RATE, {"total": 5, "stopped_at": 1.5}, "row 2: 2 is after the test stopped"),
        ([1, 2], RATE, {"method": "lindley"}, "needs a prior"),
        ([1, 2], {**RATE, "prior": "gamma"}, {}, "no value is given for a, b"),
        ([1, 2], {"family": "generalized-gamma"}, {}, "the function B is not given"),
    ],
)
def test_bad_input_is_named(data, model, options, message):
    with pytest.raises(eqaudit.InputError, match=message):
        estimate(data, r"\theta", model, **options)


def test_command_line(tmp_path, capsys):
    command = [
        "estimate",
        str(EXAMPLES / "mice.csv"),
        "--family",
        "exponential",
        "--prior",
        "jeffreys",
        "--of",
        r"\theta",
    ]
    assert main([*command, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["estimate"] == pytest.approx(MICE.sum() / 19)
    assert main([*command, "--plot", str(tmp_path / "fit.svg")]) == 0
    assert re.search(r"Lindley +119.1225 +-0.25% from exact", capsys.readouterr().out)
    assert "Kaplan-Meier" in (tmp_path / "fit.svg").read_text()


def test_kaplan_meier_matches_scipy():
    times, events = np.loadtxt(EXAMPLES / "remission.csv", delimiter=",", skiprows=1).T
    corners, heights = estimate(times, r"\theta", RATE, events=events, with_curves=True).curves.kaplan_meier
    survival = stats.ecdf(stats.CensoredData.right_censored(times, events == 0)).sf
    assert heights[2::2] == pytest.approx(survival.evaluate(corners[2::2]))
