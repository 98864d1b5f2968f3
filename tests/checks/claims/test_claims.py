"""Each form of claim, on the exponential distribution, whose formulas are in every textbook."""

import json
from pathlib import Path

import pytest

from checks.targets import load_audit

MODEL = r"""schema = 1
[family]
density = '\theta e^{-\theta x}'
[notation]
T = '\sum_{i=1}^n x_i'
[priors.gamma]
density = '\theta^{a-1} e^{-b \theta}'
[cases.wald]
test = { null = '\theta_0', alternative = '\theta_1' }
given = ['\theta_0 < \theta_1']
"""
BOUNDARY = r"\frac{n \ln(\theta_1/\theta_0) - \ln\frac{\beta}{1-\alpha}}{\theta_1 - \theta_0}"


@pytest.fixture
def judged(tmp_path):
    """The finding on the last of some claims, each given as (printed, kind, further lines of TOML)."""

    def judge(*claims, model=MODEL):
        text = model + "".join(
            f"[[claim]]\nlabel = {label}\nprinted = {json.dumps(printed)}\nis = '{kind}'\n" + "\n".join(keys) + "\n"
            for label, (printed, kind, *keys) in enumerate(claims, start=1)
        )
        (tmp_path / "paper.toml").write_text(text)
        return load_audit(tmp_path / "paper.toml").claims[-1].judge()

    return judge


@pytest.mark.parametrize(
    ("verdict", "claim"),
    [
        ("proved", (r"F(y) = P(X \le y) = 1 - e^{-\theta y}", "cdf")),
        ("proved", (r"V(X) = E(X^2) - [E(X)]^2 = \theta^{-2}", "variance")),
        ("proved", (r"f(x) = \theta/e^{\theta x}, x > 0, \theta > 0", "density")),
        ("proved", (r"\hat\theta + \frac{\hat\theta}{n} (a - b \hat\theta)", "lindley estimator")),
        ("refuted", (r"\hat\theta + \frac{\hat\theta}{n} (a - 1 - b \hat\theta)", "lindley estimator")),
        ("proved", (r"T / \hat\theta", "observed information")),
        ("proved", (r"M(s) = \theta/(\theta - s)", "mgf")),
        ("proved", (r"n - \hat{\theta} T = 0", "score")),
        ("refuted", (r"n + 1 - \hat{\theta} T = 0", "score")),
        ("proved", (r"1/\hat{\theta} = \bar{x}", "likelihood equation")),
        ("proved", (r"n/\theta^2", "fisher information")),
        ("proved", (r"\theta/(n-1)", "bias", "statistic = 'n/T'", "given = 'n > 1'")),
        ("conditional", (r"\theta^{n+a-1} e^{-(b+T)\theta}", "posterior")),
        ("refuted", (r"\frac{(b+T)^{n+a}}{\Gamma(n+a+1)} \theta^{n+a-1} e^{-(b+T)\theta}", "posterior")),
        ("proved", (r"2(b+T)\theta \sim \chi^2(2n+2a)", "posterior law")),
        ("refuted", (r"\theta \sim \mathrm{Gamma}(n+a-1, b+T)", "posterior law")),
        ("proved", (r"n/T", "posterior mean", "limit = { a = 0, b = 0 }")),
        ("proved", (r"\frac{n+a-1}{b+T}", "bayes estimator", "loss = 'entropy:1'")),
        ("proved", (rf"T \ge {BOUNDARY}", "acceptance rule", "case = 'wald'")),
        ("proved", (rf"\bar{{x}} \ge \frac{{1}}{{n}} {BOUNDARY}", "acceptance rule", "case = 'wald'")),
        ("refuted", (rf"T \le {BOUNDARY}", "acceptance rule", "case = 'wald'")),
        ("agrees", ("0.35", "median", r"at = { '\theta' = 2 }")),
        ("refuted", ("0.34", "median", r"at = { '\theta' = 2 }")),
        ("agrees", ("0.34", "median", r"at = { '\theta' = 2 }", "method = 'a chart'")),
        ("agrees", ("1.763", "solution", r"equation = 'y \ln y = 1'", "of = 'y'")),
        ("undecided", (r"\hat{\theta} = n/T", "identity")),
        ("undecided", ("1", "mean", "of = '1/x'")),
    ],
)
def test_verdict(judged, verdict, claim):
    assert judged(claim).verdict == verdict


def test_an_undefined_symbol_gets_the_definition_that_would_make_it_true(judged):
    finding = judged((r"\frac{n + a}{b + V}", "posterior mean"))
    assert finding.verdict == "undecided"
    assert "$V = T$" in finding.hint


def test_only_an_error_that_is_carried_on_is_a_consequence(judged):
    cause = (r"\ln L = 2n \ln\theta - \theta T", "log-likelihood")
    assert judged(cause, ("2n/T", "mle")).follows_from == ("1",)
    assert judged(cause, ("3n/T", "mle")).follows_from == ()
    assert judged(cause, ("n/T", "mle")).verdict == "proved"


def test_a_title_means_the_quantity_and_not_its_misprint(judged):
    cause, user = (r"\mu = 2/\theta", "mean"), (r"\mu^2", "variance")
    assert judged(cause, user).verdict == "proved"
    assert judged(cause, (*user, "using = '1'")).follows_from == ("1",)


def test_a_density_that_does_not_integrate_to_one_misleads_no_other_claim(judged):
    model = MODEL.replace(r"'\theta e^", "'e^")
    assert judged((r"e^{-\theta x}", "density"), model=model).verdict == "refuted"
    assert judged((r"1/\theta", "mean"), model=model).verdict == "proved"


def test_a_second_scan_is_blamed_only_if_it_holds(judged):
    assert judged((r"2/\theta", "mean", r"other_scan = '1/\theta'")).scan_fault
    assert not judged((r"2/\theta", "mean", r"other_scan = '3/\theta'")).scan_fault


def test_a_matrix_is_mended_entry_by_entry(judged):
    model = "schema = 1\n[family]\nname = 'gamma'\nunknown = ['k', '\\theta']\n"
    right = r"\begin{pmatrix} \psi'(k) & -1/\theta \\ -1/\theta & k/\theta^2 \end{pmatrix}"
    assert judged((right.replace("^2", "^3"), "fisher information"), model=model).correction == right


def test_the_title_of_a_posterior_says_which_one_is_meant(judged):
    model = r"""schema = 1
    family = { density = 'f(x) = c \theta x^{c-1} e^{-\theta x^c}', unknown = ['c', '\theta'] }
    priors.vague.density = '1/(c \theta)'
    """
    kernel = r" \propto \theta^{n-1} e^{-\theta \sum x_i^c}"
    assert judged((r"\pi(\theta | c, x)" + kernel, "posterior"), model=model).verdict == "proved"
    assert judged((r"\pi(c, \theta | x)" + kernel, "posterior"), model=model).verdict == "refuted"


def test_impossible_cells_are_named_even_if_the_study_cannot_be_rerun(judged):
    estimators = "estimators = [{ name = 'e', method = 'mle', bias = '0.5 0.1', mse = '0.02 0.02' }]"
    finding = judged(("", "simulation table", "sizes = [10, 20]", "replications = 100", estimators))
    assert finding.verdict == "refuted"
    assert [row[3].status for row in finding.tables[0].rows] == ["impossible", ""]
    assert "could not be rerun" in finding.tables[0].note


def test_version_1_files_are_still_judged_alike():
    audit = load_audit(Path(__file__).parents[2] / "samples" / "audit-v1.toml")
    verdicts = {(finding := claim.judge()).label + (finding.part or ""): finding.verdict for claim in audit.claims}
    assert len(verdicts) == 17
    assert {label: verdict for label, verdict in verdicts.items() if verdict not in ("proved", "agrees")} == {
        "3": "refuted",  # the moment has 1 + s/c
        "4": "conditional",  # the terms free of the rate are dropped
        "11": "undecided",
        "13": "unreadable",
        "Table 1": "refuted",  # exp(-2) is 0.135
    }
