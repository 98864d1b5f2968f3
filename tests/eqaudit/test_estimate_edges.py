import mpmath
import pytest

import eqaudit

DATA = [0.8, 1.1, 1.4, 1.9, 2.3, 2.6, 3.4, 4.2]


def test_a_typed_prior_may_carry_its_range():
    model = eqaudit.model(density=r"\theta e^{-\theta x}", prior=r"\theta^{-2}, 1 < \theta < 2")
    moments = [
        mpmath.quad(lambda t, k=k: t ** (len(DATA) - 2 + k) * mpmath.exp(-t * sum(DATA)), [1, 2]) for k in (0, 1)
    ]
    assert eqaudit.estimate(DATA, model, r"\theta", method="exact").estimate == pytest.approx(moments[1] / moments[0])


def test_an_approximation_to_an_infinite_mean_is_given_only_on_request_and_with_a_warning():
    model = eqaudit.model(density=r"e^{-x/\theta}/\theta", prior=r"1/\theta")
    arguments = {"loss": "linex:-0.1"}  # the tail of an inverted gamma outweighs no exponential
    assert eqaudit.estimate(DATA, model, r"\theta", **arguments)["lindley"].estimate is None
    asked = eqaudit.estimate(DATA, model, r"\theta", method="lindley", **arguments)["lindley"]
    mean, n = sum(DATA) / len(DATA), len(DATA)
    expected = mean + mpmath.log(1 + 0.1 * mean / n + 0.01 * mean**2 / (2 * n)) / 0.1
    assert asked.estimate == pytest.approx(float(expected)) and "formal" in asked.warnings[0]
