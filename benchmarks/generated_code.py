"""Generated modules beside the naive route: accuracy and speed of the estimators, and speed of the Lindley terms.

python -m benchmarks.generated_code
"""

import importlib.util
import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import sympy as sp
from scipy import special

import eqaudit
from benchmarks.measure import best_seconds, show
from numeric.evaluation import evaluate

MODULES = Path(__file__).parent.parent / "examples" / "modules"
ESTIMATES = 100_000
OBSERVATIONS = 10**6
SIZES, SCALES = (1, 10, 200, 2_000, 10**6), (1e-8, 1e-4, 1.0, 1e4, 1e8)
PRIORS = {"truncated_power": {"a": 2.5, "alpha": 0.5, "beta": 2.0}, "exponential": {"lam": 2.0}}
SHAPE = 1.5


def module(name: str) -> ModuleType:
    """One of the committed example modules."""
    spec = importlib.util.spec_from_file_location(name, MODULES / f"{name}.py")
    assert spec and spec.loader
    loaded = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded


def naive_truncated_power(order: int, S_n: Any, n: Any, p: float, a: float, alpha: float, beta: float) -> Any:
    """The posterior mean (order 1) or variance (order 2), typed as the paper prints it."""

    def star(m: Any) -> Any:
        return special.gamma(m) * (special.gammainc(m, S_n / alpha) - special.gammainc(m, S_n / beta))

    terms = [star(n * p + a - 1 - k) for k in range(order + 1)]
    return S_n * terms[1] / terms[0] if order == 1 else S_n**2 * (terms[2] / terms[0] - (terms[1] / terms[0]) ** 2)


def naive_exponential(order: int, S_n: Any, n: Any, p: float, lam: float) -> Any:
    """The same under the exponential prior."""
    terms = [special.kv(n * p - 1 - k, 2 * np.sqrt(S_n / lam)) for k in range(order + 1)]
    ratio = terms[1] / terms[0]
    return np.sqrt(lam * S_n) * ratio if order == 1 else lam * S_n * (terms[2] / terms[0] - ratio**2)


NAIVE: dict[str, Callable[..., Any]] = {"truncated_power": naive_truncated_power, "exponential": naive_exponential}
NAMES = {1: "bayes_estimator_squared", 2: "posterior_variance"}


def by_quadrature(prior: str, order: int, S_n: float, n: int) -> float:
    """The same moment from Bayes' rule, by quadrature in ball arithmetic."""
    theta, given = sp.Symbol("theta", positive=True), {name: sp.Rational(v) for name, v in PRIORS[prior].items()}
    total, count = sp.Symbol("S", positive=True), sp.Symbol("m", positive=True)
    weight = theta ** -given["a"] if "a" in given else sp.exp(-theta / given["lam"])
    kernel = theta**-count * sp.exp(-total / theta) * weight
    span = (theta, given.get("alpha", 0), given.get("beta", sp.oo))
    moments = [sp.Integral(theta**k * kernel, span) / sp.Integral(kernel, span) for k in (1, 2)]
    value = moments[0] if order == 1 else moments[1] - moments[0] ** 2
    point = {total: S_n, count: n * SHAPE}
    if "a" in given:  # far from the data the weight is below exp(-10^13), so take the closed form of each integral
        ends = (total / given["alpha"], total / given["beta"])
        tails = [
            sp.uppergamma(count + given["a"] - 1 - k, ends[1]) - sp.uppergamma(count + given["a"] - 1 - k, ends[0])
            for k in range(3)
        ]
        closed = [total**k * tails[k] / tails[0] for k in (1, 2)]
        value = value if S_n < 1e12 else closed[0] if order == 1 else closed[1] - closed[0] ** 2
    return float(evaluate(value, point, 16))


def accuracy(formulas: ModuleType) -> None:
    """The worst relative error over sample sizes and scales of the data."""
    for (prior, constants), (order, name) in itertools.product(PRIORS.items(), NAMES.items()):
        ours, naive, target = [], [], 1e-12 if order == 1 else 1e-9
        for n, scale in itertools.product(SIZES, SCALES):
            arguments = {"S_n": 1.7 * n * scale, "n": n, "p": SHAPE, **constants}
            exact = by_quadrature(prior, order, 1.7 * n * scale, n)
            ours.append(abs(getattr(formulas, f"{name}_{prior}")(**arguments) / exact - 1))
            with np.errstate(all="ignore"):
                naive.append(abs(NAIVE[prior](order, **arguments) / exact - 1) <= target)
        figure = f"{max(ours):.1e} (naive SciPy is right at {sum(naive)} of {len(naive)} points)"
        show(f"error of {name}_{prior}", figure, f"{target:.0e}", max(ours) <= target)


def estimator_speed(formulas: ModuleType) -> None:
    """On samples of 5 to 60 items, where the naive form is right."""
    rng = np.random.default_rng(0)
    n = rng.integers(5, 61, ESTIMATES).astype(float)
    data = {"S_n": rng.gamma(n * SHAPE, rng.uniform(0.5, 2, ESTIMATES)), "n": n, "p": SHAPE}
    for (prior, constants), (order, name) in itertools.product(PRIORS.items(), NAMES.items()):
        stable, naive = (
            partial(getattr(formulas, f"{name}_{prior}"), **data, **constants),
            partial(NAIVE[prior], order, **data, **constants),
        )
        assert np.allclose(stable(), naive(), rtol=1e-6, atol=0)
        ratio = best_seconds(stable, 5) / best_seconds(naive, 5)
        show(f"time of {name}_{prior}", f"{ratio:.2f} x naive SciPy", "at most 2", ratio <= 2)


def lindley_speed(formulas: ModuleType) -> None:
    """Every first, second and third derivative of the compound Rayleigh paper's log-likelihood."""
    model = eqaudit.model(model="srivastava")
    family, values = model.family, (1.3, 0.8, 0.6)
    x = np.random.default_rng(0).weibull(1.5, OBSERVATIONS)
    each = sp.expand_log(sp.log(family.density), force=True)
    keys = [key for order in (1, 2, 3) for key in itertools.combinations_with_replacement(family.parameters, order)]
    terms = [sp.lambdify((family.variable, *family.parameters), each.diff(*key), "numpy", dummify=True) for key in keys]

    def term_by_term() -> list[float]:
        return [np.broadcast_to(term(x, *values), x.shape).sum() for term in terms]

    together = partial(formulas.log_likelihood_derivatives, x, *values)
    assert np.allclose(list(together().values()), term_by_term(), rtol=1e-8)
    ratio = best_seconds(term_by_term) / best_seconds(together)
    show(
        f"{len(keys)} Lindley terms on 10^6 observations",
        f"{ratio:.1f} x faster than lambdify",
        "at least 5",
        ratio >= 5,
    )


def main() -> None:
    """Print every figure."""
    accuracy(module("abu_salih"))
    estimator_speed(module("abu_salih"))
    lindley_speed(module("srivastava"))


if __name__ == "__main__":
    main()
