"""An error is blamed where it is, and nothing that may be right is accused."""

import pytest

from checks.findings import Verdict


def test_wrong_middle_step_is_blamed_once(papers):
    text = r"We have $$\int_0^\infty x e^{-ax}\,dx = \frac{\Gamma(2)}{a^3} = \frac{1}{a^2}. \tag{1}$$"
    assert [finding.verdict for finding in papers.findings(text, "1")] == [Verdict.REFUTED, Verdict.PROVED]


def test_typo_in_the_density_is_not_blamed_on_what_follows(papers):
    text = papers.sample.replace(r"(1+x)^{\theta+1}", r"(1+x)^{\theta+2}")
    assert [papers.finding(text, label).verdict.holds for label in "Ffl"] == [True, False, True]


def test_consequence_names_its_cause(papers):
    text = papers.sample.replace(r"n\log\theta", r"2n\log\theta") + r"The MLE is $$\hat\theta = 2n/T. \tag{1}$$"
    finding = papers.finding(text)
    assert (finding.verdict, finding.follows_from) == (Verdict.REFUTED, ("l",))


def test_dropped_constant_is_conditional(papers):
    text = papers.model + r"The log-likelihood is $$\ell = n\log\theta - \theta\sum_{i=1}^n\log(1+1/x_i) \tag{1}$$"
    assert papers.finding(text).verdict is Verdict.CONDITIONAL


@pytest.mark.parametrize(
    "passage",
    [
        r"The median $m$ solves $$F(m) = \frac12 \tag{1}$$",
        r"Setting the score to zero, $$n - \theta T = 0 \tag{1}$$",
        r"For large $x$ the survival function is $$S(x) \approx \frac{\theta}{x} \tag{1}$$",
        r"When $\theta = 1$ the hazard is $$h(x) = \frac{1}{1+x} \tag{1}$$",
        r"The score is $$\frac{\partial\ell}{\partial\theta} = \frac{n}{\theta} - \omega_{14} \tag{1}$$",
        r"An unbiased estimator is $$\tilde\theta = \frac{n-1}{T} \tag{1}$$",
        r"The Fisher information is $$I(\theta) = \frac{1}{\theta^2} \tag{1}$$",
        r"A rival has the density $$g(x) = \frac{1-p}{(1-p+px)^2}, \quad 0<x<1 \tag{1}$$",
        r"A rival has the density $$g(x) = a x^{a-1} \tag{1}$$",
    ],
)
def test_correct_statement_is_not_accused(papers, passage):
    findings = papers.findings(papers.sample + "\n" + passage, "1")
    assert findings
    assert all(finding.verdict is not Verdict.REFUTED for finding in findings)


def test_name_that_is_redefined_has_its_latest_sense(papers):
    text = papers.sample + (
        "\n## Another model\n\n"
        r"The density is $$f(x) = \lambda e^{-\lambda x}.$$ Let $T = \sum_{i=1}^n x_i$. "
        r"The log-likelihood is $$\ell(\lambda) = n\log\lambda - \lambda T. \tag{1}$$"
    )
    assert papers.finding(text).verdict is Verdict.PROVED


@pytest.mark.parametrize(
    ("statement", "holds"),
    [
        (r"\int_0^1 x\,dx = \frac12", True),
        (r"\int_0^1 x\,dx = \frac13", False),
        (r"\int_0^\infty a e^{-ax}\,dx = 2", False),
        (r"\sum_{k=0}^\infty 2^{-k} = 3", False),
    ],
)
def test_integral_or_series_with_a_number_for_its_value(papers, statement, holds):
    verdict = papers.finding(f"$${statement} \\tag{{1}}$$").verdict
    assert verdict.holds if holds else verdict is Verdict.REFUTED


def test_integral_that_fixes_its_limit_is_an_equation_to_solve(papers):
    assert papers.finding(r"$$\int_0^m a e^{-ax}\,dx = \frac12 \tag{1}$$").verdict is Verdict.DEFINITION


def test_second_model_with_the_same_symbols_is_not_held_to_the_first(papers):
    text = (
        r"The density is $$f(x) = \theta e^{-\theta x}$$ with survival function $$S(x) = e^{-\theta x}.$$"
        "\n\n# Another distribution\n\n"
        r"It has cdf $$F(x) = 1 - (1+x)^{-\theta} \tag{1}$$ and pdf $$f(x) = \theta(1+x)^{-\theta-1}. \tag{1}$$"
    )
    assert [finding.verdict for finding in papers.findings(text, "1")] == [Verdict.PROVED] * 2


def test_slip_in_an_abbreviation_is_blamed_on_its_definition(papers):
    text = papers.sample.replace(r"\log(1+1/x_i)$", r"\log(1-1/x_i)$") + r"The MLE is $$\hat\theta = n/T. \tag{1}$$"
    refuted = [f for claim in papers.audit(text).claims if (f := claim.judge()).verdict is Verdict.REFUTED]
    assert [finding.correction for finding in refuted] == [r"T = \sum_{i=1}^n \log(1+1/x_i)"]
    assert "is corrected" in papers.finding(text, "l").reason


@pytest.mark.parametrize("slip", [(r"{\sigma^2}", r"{\sigma^3}"), (r"{2\sigma^2}", r"{2\sigma^3}")])
def test_a_density_that_can_be_mended_in_two_ways_does_not_spoil_its_moments(papers, slip):
    text = r"The density is $$f(x)=\frac{x}{\sigma^2}\exp\left(-\frac{x^2}{2\sigma^2}\right). \tag{f}$$".replace(*slip)
    text += r" The second moment is $$E(X^2) = 2\sigma^2. \tag{1}$$"
    assert papers.finding(text, "f").verdict == "refuted"
    assert papers.finding(text).verdict.holds
