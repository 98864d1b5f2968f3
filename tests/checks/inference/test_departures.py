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


@pytest.mark.parametrize(
    ("words", "verdict"),
    [("The", "refuted"), ("The corresponding", "refuted"), ("The Weibull", "refuted"), ("The peak", "undecided")],
)
def test_an_unfamiliar_word_may_make_another_quantity(papers, words, verdict):
    assert papers.finding(MODEL + SURVIVAL + DOUBLED.replace("The", words)).verdict == verdict


@pytest.mark.parametrize(
    ("ending", "verdict"),
    [
        (r"h(x) = 2k\theta x^{k-1}, \tag{1}$$ because the plant is a system of two pumps.", "undecided"),
        (r"h(x) = 2k\theta x^{k-1}, \tag{1}$$ which suits a system that wears out.", "refuted"),
        (r"h(x) = 60k\theta x^{k-1}. \tag{1}$$", "undecided"),
    ],
)
def test_a_clause_after_the_formula_or_a_large_number_may_explain_it(papers, ending, verdict):
    assert papers.finding(MODEL + SURVIVAL + " The hazard function is $$" + ending).verdict == verdict


GAMMA = r"The density is $$f(x) = \frac{x^{a-1}e^{-x}}{\Gamma(a)}, \quad x > 0.$$ "
CENSORED = r"The density is $$f(x) = \theta e^{-\theta x}.$$ With $d_i$ for the status, the log-likelihood is "


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (GAMMA + r"The cdf is $$F(x) = \gamma(a, x), \tag{1}$$ where $\gamma$ is the regularised form.", "undecided"),
        (GAMMA + r"The cdf is $$F(x) = \gamma(a, x), \tag{1}$$ where $\gamma$ is the incomplete form.", "refuted"),
        (GAMMA + r"The cdf is $$F(x) = \gamma(x, a)/\Gamma(a). \tag{1}$$", "undecided"),
        (GAMMA + r"The moments are $$E(X^r) = a^{(r)}. \tag{1}$$", "undecided"),
        (GAMMA + r"Then $$\frac{d}{da}\log\Gamma(2a) = 2\psi_1(2a). \tag{1}$$", "undecided"),
        (CENSORED + r"$$\ell = \sum_{i=1}^n (1-d_i)\log\theta - \theta\sum_{i=1}^n x_i. \tag{1}$$", "undecided"),
    ],
)
def test_a_side_that_holds_in_another_notation_is_not_refuted(papers, text, verdict):
    assert papers.finding(text).verdict == verdict


@pytest.mark.parametrize(("divisor", "holds"), [("n-2", True), ("n+2", False)])
def test_a_prior_may_be_the_density_of_a_power_of_the_parameter(papers, divisor, holds):
    text = (  # the posterior of the variance is inverted gamma, with shape n/2 and scale T/2
        r"The density is $$f(x) = \frac{\sqrt{2}}{\sigma\sqrt{\pi}}e^{-x^2/(2\sigma^2)}, \quad x > 0.$$ "
        r"Put $T = \sum_{i=1}^n x_i^2$. The prior is $$\pi(\sigma^2) \propto \frac{1}{\sigma^2}.$$ "
        rf"Under squared error loss the Bayes estimator is $$\hat\sigma^2 = \frac{{T}}{{{divisor}}}. \tag{{1}}$$"
    )
    assert papers.finding(text).verdict.holds == holds


def test_one_wrong_sign_is_a_slip_even_after_a_turn(papers):
    text = MODEL + SURVIVAL + r" It suits systems. The hazard function is $$h(x) = k\theta x^{k+1}. \tag{1}$$"
    assert papers.finding(text).verdict == "refuted"
