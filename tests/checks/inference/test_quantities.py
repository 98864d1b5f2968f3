"""Each kind of result holds as worked out by hand, and is refuted after one typo."""

import pytest

from checks.findings import Verdict

RESULTS = [
    (
        "model",
        "The hazard rate is",
        r"h(x) = \frac{\theta x^{\theta-1}}{(1+x)[(1+x)^\theta - x^\theta]}",
        "a - x",
        "a + x",
    ),
    ("model", "The reversed hazard is", r"r(t) = \frac{\theta}{t(1+t)}", "1+t", "2+t"),
    ("model", "The median is", r"M = \frac{1}{2^{1/\theta}-1}", "}-1", "}+1"),
    ("model", "Hence", r"E(X^{-1}) = \frac{1}{\theta-1}", r"\theta-1", r"\theta+1"),
    ("model", "The largest has density", r"f_{n:n}(x) = \frac{n\theta x^{n\theta-1}}{(1+x)^{n\theta+1}}", "a+1", "a-1"),
    ("sample", "Then", r"\frac{\partial^2\ell}{\partial\theta^2} = -\frac{n}{\theta^2}", "= -", "= "),
    ("sample", "Also", r"\ell_{111} = \frac{2n}{\theta^3}", "2n", "3n"),
    ("sample", "The MLE is", r"\hat\theta = \frac{n}{T}", "{T}", "{2T}"),
    ("bayes", "The posterior is", r"\pi(\theta|x) \propto \theta^{n+a-1}e^{-(b+T)\theta}", "a-1", "a+1"),
    ("bayes", "Under squared error loss,", r"\hat\theta_B = \frac{n+a}{b+T}", "n+a", "n+a-1"),
    ("bayes", "Under precautionary loss,", r"\hat\theta_P = \frac{\sqrt{(n+a)(n+a+1)}}{b+T}", "a+1", "a-1"),
    ("bayes", "The posterior risk under squared error loss is", r"R = \frac{n+a}{(b+T)^2}", "^2", "^3"),
]


@pytest.mark.parametrize(("stage", "words", "formula", "right", "wrong"), RESULTS, ids=[row[2][:24] for row in RESULTS])
def test_result_holds_and_its_typo_is_refuted(papers, stage, words, formula, right, wrong):
    clean = getattr(papers, stage) + f"\n{words}\n$${formula} \\tag{{1}}$$\n"
    assert right in formula
    assert papers.finding(clean).verdict.holds
    finding = papers.finding(clean.replace(formula, formula.replace(right, wrong)))
    assert finding.verdict is Verdict.REFUTED
    assert finding.claim and finding.binding and finding.counterexample


def test_estimator_under_a_loss_that_only_the_paper_defines(papers):
    text = papers.bayes + (
        r"Consider the loss $$L(\hat\theta,\theta) = \theta^2(\hat\theta-\theta)^2.$$"
        r"Under this loss the Bayes estimator is $$\hat\theta = \frac{n+a+2}{b+T}. \tag{1}$$"
    )
    assert papers.finding(text).verdict is Verdict.PROVED


def test_entries_of_an_information_matrix_are_judged_apart(papers):
    text = r"""The density is $$f(x) = \frac{\lambda^a x^{a-1} e^{-\lambda x}}{\Gamma(a)}.$$ The Fisher information is
$$I(\lambda,a) = n\begin{pmatrix} a/\lambda^3 & -1/\lambda \\ -1/\lambda & \psi'(a) \end{pmatrix} \tag{1}$$"""
    assert [finding.verdict.holds for finding in papers.findings(text, "1")] == [False, True, True, True]


def test_censored_likelihood_may_keep_its_combinatorial_factor(papers):
    text = r"""The density is $f(x) = \theta e^{-\theta x}$. Under Type-II censoring the likelihood is
$$L(\theta) = \frac{n!}{(n-r)!}\theta^r \exp\left\{-\theta\left[\sum_{i=1}^r x_i + (n-r)x_r\right]\right\} \tag{1}$$"""
    assert papers.finding(text).verdict is Verdict.PROVED
    assert papers.finding(text.replace("(n-r)x_r", "(n+r)x_r")).verdict is Verdict.REFUTED


def test_family_with_an_abstract_baseline(papers):
    text = r"""Let $G(x)$ be a cdf with density $g(x)$. The new cdf is $$F(x) = 1-[1-G(x)^a]^b$$ and its density is
$$f(x) = ab\,g(x)G(x)^{a-1}[1-G(x)^a]^{b-1}. \tag{1}$$"""
    assert papers.finding(text).verdict is Verdict.PROVED


def test_quoted_lindley_expansion(papers):
    text = r"""By Lindley's approximation,
$$E(u|x) \approx u + \frac12 (u_{11} + 2u_1\rho_1)\sigma_{11} + \frac12 L_{111} u_1 \sigma_{11}^2. \tag{1}$$"""
    assert papers.finding(text).verdict is Verdict.PROVED
    assert papers.finding(text.replace("2u_1", "u_1")).verdict is Verdict.REFUTED


def test_a_profile_likelihood_is_not_what_a_posterior_comes_from(papers):
    text = (
        r"The density is $$f(x)=\alpha\beta x^{\beta-1}e^{-\alpha x^\beta},\quad x>0.$$"
        r" The profile log-likelihood is $$\ell_p(\beta)=n\log n-n\log\sum_{i=1}^n x_i^\beta+n\log\beta"
        r"+(\beta-1)\sum_{i=1}^n\log x_i-n.$$"
        r" With the prior $\pi(\alpha,\beta)\propto\alpha^{a-1}e^{-b\alpha-\beta}$, the full conditional of $\alpha$ is"
        r" $$\pi(\alpha\mid\beta,x)\propto\alpha^{n+a-1}\exp\{-\alpha[b+\sum_{i=1}^n x_i^\beta]\} \tag{1}$$"
    )
    assert papers.finding(text).verdict.holds


def test_an_exact_variance_is_not_held_to_the_asymptotic_one(papers):
    text = (
        r"The density is $$f(x)=\alpha e^{-\alpha x},\quad x>0.$$ Under Type-II censoring the likelihood is"
        r" $$L(\alpha)\propto\alpha^r e^{-\alpha D},$$ where $D=\sum_{i=1}^r x_{(i)}+(n-r)x_{(r)}$."
        r" The MLE is $\hat\alpha=r/D$, and $$\mathrm{Var}(\hat\alpha)=\frac{r^2\alpha^2}{(r-1)^2(r-2)} \tag{1}$$"
    )
    assert papers.finding(text).verdict is not Verdict.REFUTED


def test_the_mean_of_a_variant_is_not_held_to_the_model(papers):
    text = (
        r"The density is $$f(x)=\theta e^{-\theta x},\quad x>0.$$ The length-biased version has density"
        r" $$f^*(x)=\theta^2 x e^{-\theta x},$$ and mean $$E(X)=\frac{2}{\theta} \tag{1}$$"
    )
    assert papers.finding(text).verdict is not Verdict.REFUTED


def test_a_linex_loss_that_is_only_named_may_be_the_relative_one(papers):
    estimator = r"\hat\theta_L = \frac{1}{c}\left(1 - e^{-c/(n+1)}\right)\sum_{i=1}^n x_i"
    text = (
        r"The density is $$f(x)=\frac1\theta e^{-x/\theta},\quad x>0.$$ The prior is $\pi(\theta)\propto 1/\theta$."
        rf" Under the LINEX loss, the Bayes estimator is $${estimator} \tag{{1}}$$"
    )
    assert papers.finding(text).verdict.holds
