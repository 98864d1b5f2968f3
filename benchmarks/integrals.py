"""The integrals of a Bayesian analysis of the generalized gamma family: our kernels against `sympy.integrate`.

Each of SymPy's attempts runs in a worker and is stopped at the cap, which then counts as its time. So the ratio is a
lower bound, and a full run takes up to the cap for each integral.
"""

import argparse
import time

import sympy as sp
from sympy import Expr, Integral, exp, oo
from sympy.core.cache import clear_cache

from benchmarks.measure import show
from derive.integrals import closed_form
from numeric.workers import Stopped, Worker

TARGET_RATIO = 20


def integrals() -> dict[str, Integral]:
    """Under each prior: the normaliser, the first two moments, and the reliability or a term of its finite sum."""
    theta, total, tail, p, a, b, mu, lam, low, high = sp.symbols("theta S B p a b mu lambda alpha beta", positive=True)
    n, m = sp.Symbol("n", integer=True, positive=True), sp.Symbol("m", integer=True, nonnegative=True)
    likelihood = theta ** (-n * p) * exp(-total / theta)
    term, reliability = (tail / theta) ** m * exp(-tail / theta), sp.uppergamma(p, tail / theta)
    priors = {
        "truncated power": (theta**-a, low, high, term),
        "exponential": (exp(-theta / lam), 0, oo, term),
        "inverted gamma": (theta ** (-b - 1) * exp(-mu / theta), 0, oo, reliability),
        "improper": (theta**-a, 0, oo, reliability),
    }
    return {
        f"{prior}, {name}": Integral(function * likelihood * density, (theta, start, end))
        for prior, (density, start, end, survival) in priors.items()
        for name, function in {"normaliser": 1, "mean": theta, "square": theta**2, "reliability": survival}.items()
    }


def by_kernels(integral: Integral) -> tuple[float, bool]:
    """Processor seconds, and whether the integral closed."""
    clear_cache()
    began = time.process_time()
    found = closed_form(integral.function, *integral.limits[0])
    return time.process_time() - began, found is not None


def by_sympy(integral: Integral) -> tuple[float, bool]:
    """Processor seconds, and whether the integral closed, if only under conditions."""
    clear_cache()
    began = time.process_time()
    value: Expr = sp.integrate(integral.function, integral.limits[0])
    value = value.replace(sp.Piecewise, lambda first, *_: first[0])
    return time.process_time() - began, not value.has(Integral)


def main() -> None:
    """Print each integral's times, and the ratio of the totals."""
    from benchmarks import integrals as importable  # a worker cannot call a function of `__main__`

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", help="not used")
    parser.add_argument("--cap", type=float, default=30, help="seconds for each of SymPy's attempts (default: 30)")
    cap = parser.parse_args().cap
    ours, theirs = [], []
    with Worker() as worker:
        for name, integral in integrals().items():
            ours.append(by_kernels(integral))
            worker.call(importable.integrals)  # its start is not SymPy's time
            try:
                theirs.append(worker.call(importable.by_sympy, integral, seconds=cap))
            except Stopped:
                theirs.append((cap, False))
            show(name, f"{ours[-1][0]:.3f} s; SymPy {theirs[-1][0]:.1f} s, {'closed' if theirs[-1][1] else 'open'}")
    closed, ratio = sum(done for _, done in ours), sum(s for s, _ in theirs) / sum(s for s, _ in ours)
    show("closed by the kernels", f"{closed} of {len(ours)}", "all", closed == len(ours))
    show(f"closed by SymPy within {cap:g} s each", f"{sum(done for _, done in theirs)} of {len(theirs)}")
    show("SymPy's time over ours", f"{ratio:.0f}", f"at least {TARGET_RATIO}", ratio >= TARGET_RATIO)


if __name__ == "__main__":
    main()
