"""After a turn of the prose, a formula that is right for what the text now speaks of is not accused."""

import pytest

MODEL = r"""
## The model

The Weibull distribution has the density $$f(x) = k\theta x^{k-1}e^{-\theta x^k}, \quad x > 0. \tag{f}$$
"""
SURVIVAL = r" The survival function is $$S(x) = e^{-\theta x^k}.$$"
DOUBLED = r" The hazard function is $$h(x) = 2k\theta x^{k-1}. \tag{1}$$"
WITHOUT_RATE = r" The hazard function is $$h(x) = kx^{k-1}. \tag{1}$$"


@pytest.mark.parametrize(
    ("words", "claim"),
    [
        ("Two such valves work in series.", DOUBLED),
        ("\n## A system of two units\n\nWe list its properties.", DOUBLED),
        (r"Let $Y = \min(X_1, X_2)$.", DOUBLED),
        ("The heavier load doubles the wear.", DOUBLED),
        ("From now on the rate is counted for each pair.\n\n## Ageing\n\n", DOUBLED),
        ("Throughout, $\\theta = 1$.\n\n## Ageing\n\n", WITHOUT_RATE),
        ("\n## The case $\\theta=1$\n\nIt is well known. We recall it.", WITHOUT_RATE),
        ("The rate is fixed at one.", WITHOUT_RATE),
        ("Heat scales the wear by $c$.", r" The hazard function is $$h(x) = ck\theta x^{k-1}. \tag{1}$$"),
    ],
)
def test_a_turn_holds_back_a_refutation(papers, words, claim):
    assert papers.finding(MODEL + SURVIVAL + claim).verdict == "refuted"
    assert papers.finding(MODEL + SURVIVAL + words + claim).verdict != "refuted"


@pytest.mark.parametrize(
    "words",
    [
        "It suits systems that wear out." + SURVIVAL,  # an equation that holds comes after the turn
        SURVIVAL + " It suits systems that wear out.\n\n## Ageing\n\n",
        SURVIVAL + " The Weibull distribution is popular.",  # the model's own name
        SURVIVAL + " Throughout, $k = 1$.",  # but the formula still has k
        SURVIVAL + " When it rains we stay at home.",
    ],
)
def test_a_turn_that_is_over_or_beside_the_point_does_not(papers, words):
    assert papers.finding(MODEL + words + DOUBLED).verdict == "refuted"


def test_a_step_is_refuted_whatever_the_subject(papers):
    text = MODEL + SURVIVAL + r" For two units in series, $$R(x) = [S(x)]^2 = e^{-3\theta x^k}. \tag{1}$$"
    assert papers.finding(text).verdict == "refuted"


def test_what_follows_from_a_doubted_equation_is_not_accused(papers):
    text = MODEL + (
        r"We use the one-parameter version. The log-likelihood is "
        r"$$\ell = n\log\theta - \theta\sum_{i=1}^n x_i. \tag{l}$$"
        "\n\n## Estimation\n\n"
        r"The MLE is $$\hat\theta = \frac{n}{\sum_{i=1}^n x_i}. \tag{1}$$"
    )
    assert "refuted" not in (papers.finding(text, label).verdict for label in "l1")


def test_a_shifted_version_is_a_distribution_of_its_own(papers):
    text = MODEL + r"With a delay the survival function is $$S(x) = e^{-\theta(x-c)^k}, \quad x > c. \tag{1}$$"
    assert all(papers.finding(text, label).verdict.holds for label in "f1")


def test_a_density_with_no_finite_integral_costs_no_other_claim(papers):
    text = (
        r"Early on the density is $$f(x) = k\theta x^{k-1}$$ and the survival function $$S(x) = 1-\theta x^k. \tag{1}$$"
    )
    assert papers.finding(MODEL + text).verdict != "refuted"
