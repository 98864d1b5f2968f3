import pytest
import sympy as sp

import eqaudit
from checks.closed_forms import Check, settled
from checks.compare.domain import Domain
from checks.typed import catalog
from checks.typed.sanity import defect
from checks.typed_model import read_loss, read_target
from derive.bayes import parameter_ranges
from derive.derivation import Derivation
from derive.integrals import integrate
from numeric.workers import Worker

x, theta = sp.symbols(r"x \theta", positive=True)


@pytest.mark.parametrize("name", catalog.entries("families"))
def test_each_named_family_is_a_density(name):
    assert defect(eqaudit.model(name, known=["B(x)=x^2"] if name == "generalized-gamma" else []).family) is None


@pytest.mark.parametrize(
    "options",
    [
        {"density": r"\theta x^{\theta-1}", "support": "0,1"},
        {"density": r"f(x) = \theta x^{\theta-1}, 0 < x < 1, \theta > 0"},
        {"density": "theta x^{theta-1}", "assume": "0 < x < 1"},
        {"cdf": r"x^\theta", "support": "(0, 1)"},
        {"density": r"\theta b x^{\theta-1} (1 - x^\theta)^{b-1}", "support": "0,1", "known": "b=1"},
    ],
)
def test_spellings_of_one_family(options):
    family = eqaudit.model(**options).family
    assert (family.parameters, family.support) == ((theta,), (0, 1))
    assert sp.powsimp(family.density) == theta * x ** (theta - 1)


def test_priors_by_name_with_values_and_for_each_parameter():
    by_known = eqaudit.model("exponential", prior="gamma", known="a=2, b=3").prior.density
    assert by_known == eqaudit.model("exponential", prior="gamma:2,3").prior.density == 9 * theta * sp.exp(-3 * theta)
    model = eqaudit.model("lognormal", prior=r"\mu ~ uniform:-1,2; \sigma ~ exponential:1")
    assert list(parameter_ranges(model).values()) == [(-1, 2), (0, sp.oo)]


def test_a_priors_constants_avoid_the_familys_names():
    prior = eqaudit.model(density="a e^{-a x}", prior="gamma").prior
    assert {symbol.name for symbol in prior.density.free_symbols} == {"a", "a_{1}", "b_{1}"}


def test_an_audit_files_support_follows_from_its_known_function():
    model = eqaudit.model(model="abu-salih", known=["B(x)=x^2", "p=1"], prior="inverted_gamma")
    assert model.family.support == (0, sp.oo)
    assert model.family.density == 2 * x * sp.exp(-(x**2) / theta) / theta


def test_a_target_uses_known_values():
    model = eqaudit.model(cdf=r"1 - e^{-\theta x^p}", known=["p=2", "t=3"])
    assert read_target("R(t)", model) == sp.exp(-9 * theta)
    assert read_target(r"\theta^p", model) == theta**2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "exactly one of"),
        ({"family": "weibul"}, "Did you mean 'weibull'"),
        ({"density": r"\frac{1"}, "--density .* never closed"),
        ({"density": r"\theta e^{-\theta y}"}, "does not hold the variable"),
        ({"density": r"\theta x^{\theta-1}"}, "no finite integral"),
        ({"density": r"2 \theta e^{-\theta x}"}, "integrates to 2"),
        ({"cdf": r"e^{-\theta x}"}, "integrates to -1"),
        ({"family": "gamma", "support": "1,0"}, "lower end must come first"),
        ({"family": "gamma", "known": "q=2"}, "the model has no q"),
        ({"family": "gamma", "known": "k=-2"}, "k is positive"),
        ({"family": "gamma", "known": "k=2", "assume": "k < 1"}, "breaks the condition"),
        ({"family": "gamma", "prior": "gama"}, "Did you mean 'gamma'"),
        ({"family": "gamma", "prior": "gamma:1"}, "takes values for a and b"),
        ({"family": "gamma", "prior": r"1/\lambda"}, "none of the parameters"),
        ({"family": "gamma", "prior": r"x/\theta"}, "cannot depend on the variable"),
        ({"family": "normal", "prior": "gamma"}, "is real"),
        ({"family": "pareto", "prior": "jeffreys"}, "support depends on a parameter"),
        ({"family": "gamma", "scheme": "type-3"}, "no scheme has this name"),
    ],
)
def test_bad_models_name_their_cause(options, message):
    with pytest.raises(eqaudit.InputError, match=message):
        eqaudit.model(**options)


@pytest.mark.parametrize("text", ["", "squard", "linex", "linex:0", "linex:1e999", "entropy:nan", "squared:2", "d^2"])
def test_bad_losses(text):
    with pytest.raises(eqaudit.InputError, match="--loss"):
        read_loss(text)


def test_a_wrong_closed_form_gives_way_to_its_integral():
    integral = sp.Integral(sp.exp(-theta * x), (x, 0, sp.oo))
    assert settled(Derivation(1 / theta, definition=integral), Domain())[1] is Check.QUADRATURE
    derivation, check = settled(Derivation(1 / theta**2, definition=integral), Domain())
    assert (derivation.expression, check) == (integral, Check.KEPT)


def test_sympy_closes_what_no_kernel_does():
    with Worker() as worker:
        derivation, check = settled(integrate(x * sp.sin(x), x, 0, sp.pi), Domain(), worker)
    assert (derivation.expression, check) == (sp.pi, Check.QUADRATURE)
