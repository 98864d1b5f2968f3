"""Sequential tests, Lindley's expansion by parts, E-Bayesian and predictive results, records and two samples.

Every right formula is a textbook result for an exponential law, and every wrong one differs from it by one slip.
"""

import pytest

from checks.findings import Verdict

EXPONENTIAL = r"""
A lifetime $X$ has the distribution function $$F(x) = 1 - e^{-\theta x}, \quad x > 0 \tag{F}$$
and the density $$f(x) = \theta e^{-\theta x}. \tag{f}$$
"""
SEQUENTIAL = (
    EXPONENTIAL
    + r"""
## A sequential test

We test $H_0: \theta = \theta_0$ against $H_1: \theta = \theta_1$ by the sequential probability ratio test, with
$$A = \frac{1-\beta}{\alpha}, \qquad B = \frac{\beta}{1-\alpha}. \tag{A}$$
"""
)
WITH_OC = SEQUENTIAL + r"The OC function is $$L(\theta) \approx \frac{A^h-1}{A^h-B^h}. \tag{L}$$"
BAYES = (
    EXPONENTIAL
    + r"""
The likelihood is $$L(\theta) = \theta^n e^{-\theta T}, \tag{l}$$ where $T = \sum_{i=1}^n x_i$.
We take the prior $$\pi(\theta) = \frac{b^a}{\Gamma(a)}\theta^{a-1}e^{-b\theta}. \tag{p}$$
"""
)
E_BAYES = (
    BAYES
    + r"""
## E-Bayesian estimation

On $0<a<1$, $0<b<c$ we take the hyperprior $$\pi_1(a,b) = \frac{1}{c}. \tag{h}$$
"""
)
LINDLEY = (
    BAYES
    + r"""
## Lindley's approximation

The second derivative is $$l_2 = -\frac{n}{\theta^2}, \tag{l2}$$ and $\sigma^2 = -1/l_2$.
"""
)
WEIBULL = r"""
The density is $$f(x) = \alpha\lambda x^{\alpha-1}e^{-\lambda x^\alpha}. \tag{f}$$
The log-likelihood is
$$L(\alpha,\lambda) = n\log\alpha + n\log\lambda + (\alpha-1)\sum_{i=1}^n\log x_i - \lambda\sum_{i=1}^n x_i^\alpha.$$
We take the prior $$\pi(\alpha,\lambda) \propto \alpha^{-1}\lambda^{c-1}e^{-d\lambda}.$$

## Lindley's approximation

The expansion needs $$a_i = \rho_1\sigma_{i1} + \rho_2\sigma_{i2}, \quad i = 1, 2$$ and
$$A = \sigma_{11}L_{111} + 2\sigma_{12}L_{121} + \sigma_{22}L_{221}, \qquad
B = \sigma_{11}L_{112} + 2\sigma_{12}L_{122} + \sigma_{22}L_{222}.$$

### Squared error loss

"""
TYPE_TWO = (
    EXPONENTIAL
    + r"""
## Censoring

Under Type-II censoring the likelihood is $$L(\theta) = \theta^r e^{-\theta V}, \tag{l}$$
where $V = \sum_{i=1}^r x_{(i)} + (N-r)x_{(r)}$. The MLE is $$\hat\theta = \frac{r}{V}.$$
"""
)

CASES = {
    "mean increment": (
        SEQUENTIAL,
        r"Then $$E(Z) = \ln\frac{\theta_1}{\theta_0} @ \frac{\theta_1-\theta_0}{\theta}",
        "-+",
    ),
    "operating characteristic": (SEQUENTIAL, r"The OC function is $$L(\theta) \approx \frac{A^h-1}{A^h@B^h}", "-+"),
    "root of Wald's equation": (
        WITH_OC,
        r"The curve is traced by $$\theta = \frac{h(\theta_1-\theta_0)}{(\theta_1/\theta_0)^h@1}",
        "-+",
    ),
    "sample number": (
        WITH_OC,
        r"The ASN is $$E(N \mid H_0) \approx "
        r"\frac{(1-\alpha)\ln B + @\ln A}{\ln(\theta_1/\theta_0)+1-\theta_1/\theta_0}",
        (r"\alpha", r"\beta"),
    ),
    "e-bayes": (
        E_BAYES,
        r"Under squared error loss the E-Bayesian estimate is $$\hat\theta_{EB} = \frac{2n+1}{@c}\ln\frac{T+c}{T}",
        "23",
    ),
    "predictive": (BAYES, r"The predictive density is $$p(y \mid x) = \frac{(n+a)(b+T)^{n+a}}{(b+T+y)^{n+a@1}}", "+-"),
    "K-loss": (BAYES, r"Under K-loss the Bayes estimator is $$\hat\theta_K = \frac{\sqrt{(n+a)(n+a@1)}}{b+T}", "-+"),
    "one-parameter derivative": (LINDLEY, r"The third derivative is $$l_3 = \frac{2n}{\theta^@}", "32"),
    "one-parameter expansion": (
        LINDLEY,
        r"It gives $$E[u \mid x] \approx u + \frac12(u_2 + @u_1\rho_1)\sigma^2 + \frac12 l_3u_1\sigma^4",
        "23",
    ),
    "derivative of the expanded function": (LINDLEY, r"For $u = e^{-c\theta}$ we have $$u_2 = c^@e^{-c\theta}", "23"),
    "estimator by named parts": (
        WEIBULL,
        r"The Bayes estimator is $$\hat\lambda_{BS} = \hat\lambda + a_@ + \frac12(A\sigma_{12} + B\sigma_{22})",
        "21",
    ),
    "censored expectation": (TYPE_TWO, r"Its mean is $$E(\hat\theta) = \frac{r\theta}{r@1}", "-+"),
    "records": (
        EXPONENTIAL,
        r"For the upper records the likelihood is $$L(\theta) = f(r_k)\prod_{j=1}^{k-1}\frac{f(r_j)}{1-F(r_j)} "
        r"= \theta^k e^{@\theta r_k}",
        "-+",
    ),
    "two samples": (
        EXPONENTIAL,
        r"The log-likelihood is $$\ell = n\ln\theta_1 + @\ln\theta_2 "
        r"- \theta_1\sum_{i=1}^n x_i - \theta_2\sum_{j=1}^m y_j",
        "mn",
    ),
    "reparameterised": (
        EXPONENTIAL + r"In terms of the median $M$, $$\theta = \frac{\ln 2}{M}.$$",
        r"The variance is $$\mathrm{Var}\,X = \frac{M^@}{(\ln 2)^2}",
        "23",
    ),
    "polynomial likelihood equation": (
        r"The density is $$f(x) = \frac{\theta^2}{1+\theta}(1+x)e^{-\theta x}.$$",
        r"The MLE is the positive root of $$\bar{x}\theta^2 + (\bar{x}-1)\theta @ 2 = 0",
        "-+",
    ),
    "lost digit": (EXPONENTIAL, r"In particular $$E(X^5) = \frac{@}{\theta^5}", ("120", "20")),
    "moment equation": (EXPONENTIAL, r"The moment estimate solves $$\bar{x}\theta^2 @ \theta = 0", "-+"),
}


@pytest.mark.parametrize("case", CASES)
def test_right_formula_holds_and_a_slip_is_refuted(papers, case):
    before, statement, (right, wrong) = CASES[case]
    holds, slipped = (papers.finding(f"{before}\n\n{statement.replace('@', s)} \\tag{{1}}$$") for s in (right, wrong))
    assert holds.verdict.holds, holds.reason
    assert slipped.verdict is Verdict.REFUTED, slipped.reason


HAZARD = r"""
The hazard is $$h(x) = a x^k, \quad k > -1.$$ The survival function and the density are
$$S(x) = \exp\{-a x^{k+1}/(k+1)\} \tag{1}$$ and $$f(x) = a x^k\exp\{-a x^{k+1}/(k+1)\}.$$
"""
PROGRESSIVE = (
    EXPONENTIAL
    + r"""
Under progressive censoring the log-likelihood is $$\ell = m\ln\theta - \theta\sum_{i=1}^m(R_i+1)x_i.$$
Put $w_i = (R_i+1)x_i$. The score is $$\frac{d\ell}{d\theta} = \frac{m}{\theta} - \sum_{i=1}^m w_i \tag{1}$$
"""
)


@pytest.mark.parametrize(
    "text",
    [
        HAZARD,
        PROGRESSIVE,
        EXPONENTIAL + r"The log-likelihood is $$\ell = N\ln\theta - \theta\sum_{i=1}^N x_i.$$ "
        r"So $$E\left(-\frac{d^2\ell}{d\theta^2}\right) = \frac{N}{\theta^2} \tag{1}$$",
        EXPONENTIAL
        + r"Let $v_t = 2x_t$. The log-likelihood is $$\ell = T\ln\theta - \frac{\theta}{2}\sum_{t=1}^T v_t \tag{1}$$",
        EXPONENTIAL + r"We have $$E\left[\frac{1}{1+X}\right] = \theta e^{\theta}E_{1}(\theta) \tag{1}$$",
        EXPONENTIAL + r"Thus $$\mathbb{E} X^2 = \frac{2}{\theta^2} \tag{1}$$",
        EXPONENTIAL + r"The coefficient of variation is $$C.V. = 1 \tag{1}$$",
        EXPONENTIAL + r"Let $S = \theta+1$. Then $$\int_0^c \frac{dy}{(S+y)^2} = \frac{c}{S(S+c)} \tag{1}$$",
        r"$$\dint\limits_0^1 x\,dx = \dsum\limits_{k=2}^{\infty} 2^{-k} \tag{1}$$",
    ],
)
def test_notation_that_is_easily_misread_holds(papers, text):
    finding = papers.finding(text)
    assert finding.verdict.holds, finding.reason


@pytest.mark.parametrize(
    "text",
    [
        SEQUENTIAL + r"Here $h$ is the root of $$E(e^{hZ}) = 1 \tag{1}$$",
        SEQUENTIAL + r"If the rate is $q$ times the nominal one, "
        r"$$\theta = \frac{h(\theta_1-\theta_0)}{q[(\theta_1/\theta_0)^h-1]} \tag{1}$$",
        EXPONENTIAL + r"If the censoring time has rate 1, $$P(C < X) = \frac{1}{1+\theta} \tag{1}$$",
        EXPONENTIAL
        + r"Under Type-I censoring the likelihood is $$L = \theta^r e^{-\theta[\sum_{i=1}^r x_i + (n-r)\tau]}.$$ "
        r"So $$E\left[\sum_{i=1}^r x_i + (n-r)\tau\right] = \frac{n(1-e^{-\theta\tau})}{\theta} \tag{1}$$",
    ],
)
def test_what_is_not_derived_is_not_judged(papers, text):
    assert papers.finding(text).verdict in (Verdict.UNDECIDED, Verdict.DEFINITION)


def test_wrong_score_does_not_pass_as_a_multiple_of_the_right_one(papers):
    text = BAYES + r"The MLE solves $$\frac{\partial\ln L}{\partial\theta} = \frac{n}{1+\theta} - T = 0 \tag{1}$$"
    assert papers.finding(text).verdict is Verdict.REFUTED


@pytest.mark.parametrize(
    ("prior", "kernel", "causes"),
    [
        (r"2\frac{b^a}{\Gamma(a)}\theta^{a-1}e^{-b\theta}", r"\theta^{n+a-1}e^{-(b+T)\theta}", ()),
        (r"\frac{b^a}{\Gamma(a)}\theta^{a+1}e^{-b\theta}", r"\theta^{n+a+1}e^{-(b+T)\theta}", ("p",)),
    ],
)
def test_a_slip_in_a_prior_spoils_the_posterior_only_if_it_is_in_the_kernel(papers, prior, kernel, causes):
    text = BAYES.replace(r"\frac{b^a}{\Gamma(a)}\theta^{a-1}e^{-b\theta}", prior)
    posterior = papers.finding(text + rf"The posterior is $$\pi(\theta|x) \propto {kernel}. \tag{{1}}$$")
    assert papers.finding(text, "p").verdict is Verdict.REFUTED
    assert (posterior.verdict.holds, posterior.follows_from) == (not causes, causes)


def test_an_integral_without_limits_may_be_indefinite(papers):
    assert papers.finding(r"We use $$\int x e^{-x}\,dx = -(1+x)e^{-x}. \tag{1}$$").verdict.holds
    assert papers.finding(r"We use $$\int x e^{-x}\,dx = -(1-x)e^{-x}. \tag{1}$$").verdict is Verdict.UNDECIDED


@pytest.mark.parametrize(("risk", "holds"), [(r"1-\alpha", True), (r"1-\beta", False)])
def test_a_subscript_o_marks_the_null_hypothesis(papers, risk, holds):
    text = WITH_OC + rf" The OC function satisfies $$L(\theta_o) = {risk}. \tag{{1}}$$"
    assert papers.finding(text).verdict.holds == holds


@pytest.mark.parametrize(("whose", "verdict"), [("our", "refuted"), ("a", "undecided")])
def test_our_particular_case_is_the_papers_own_model(papers, whose, verdict):
    text = EXPONENTIAL + rf"In {whose} particular case the survival function is $$S(x) = e^{{-x}}. \tag{{1}}$$"
    assert papers.finding(text).verdict == verdict


@pytest.mark.parametrize("setting", ["Let $$k = @.$$", "Throughout, $k = @$."])
@pytest.mark.parametrize("claim", [r"k\theta + \theta = 3\theta", r"\int_0^\infty x^k f(x)\,dx = \frac{2}{\theta^2}"])
def test_an_equation_that_holds_for_a_constant_set_earlier_is_not_accused(papers, setting, claim):
    text = EXPONENTIAL + setting + rf" Some words. More words. Then $${claim}. \tag{{1}}$$"
    assert "$k = 2" in papers.finding(text.replace("@", "2")).reason
    assert papers.finding(text.replace("@", "5")).verdict is Verdict.REFUTED


def test_the_law_of_a_power_does_not_displace_the_model(papers):
    text = EXPONENTIAL + r"The density of its square is $$f_{X^2}(x) = \frac{\theta}{2\sqrt{x}}e^{-\theta\sqrt{x}}.$$"
    assert papers.finding(text + r" The hazard function is $$h(x) = 2\theta. \tag{1}$$").derived == r"\theta"


def test_two_displays_with_one_left_side_name_the_entries_of_a_matrix(papers):
    text = EXPONENTIAL + (
        r"Put $$M = \begin{pmatrix} \theta & 1 \\ 2 & \theta^2 \end{pmatrix}$$ "
        r"$$M = \begin{pmatrix} m_{11} & m_{12} \\ m_{21} & m_{22} \end{pmatrix}$$ "
        r"Then $$m_{11}m_{22} - m_{12}m_{21} = \theta^3 - 2. \tag{1}$$"
    )
    assert papers.finding(text).verdict.holds


def test_a_derived_result_shows_its_steps_and_conditions(papers):
    text = BAYES + r"Under the entropy loss the Bayes estimator is $$\hat\theta_E = \frac{n+a-1}{b+T}. \tag{1}$$"
    finding = papers.finding(text + r" The mgf is $$M(t) = \frac{\theta}{\theta-t}. \tag{2}$$")
    formulas = [step.formula for step in finding.steps]
    assert r"d = \frac{1}{E\left(\frac{1}{u}\right)}" in formulas
    assert formulas[-1].startswith(r"E\left(\frac{1}{\theta}\right) = ")
    mgf = papers.finding(papers.path.read_text(), "2")
    assert mgf.steps[0].formula == r"\theta e^{- \theta x}"
    assert mgf.conditions in ((r"\theta > t",), (r"t < \theta",))
