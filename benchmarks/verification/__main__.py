"""Runs every check: `python -m benchmarks.verification`."""

import sys

from mpmath import almosteq, mp, nstr

from benchmarks.verification import likelihoods, posteriors, properties, variations

_TOLERANCE = 1e-9  # relative; plain quadrature of a heavy tail gives little more


def main() -> int:
    """Print the formulas that fail, and count all."""
    mp.dps = 20
    checks = (*properties.CHECKS, *likelihoods.CHECKS, *posteriors.CHECKS, *variations.CHECKS)
    results = [(f"{check.__name__}, {name}", printed, true) for check in checks for name, printed, true in check()]
    failures = [result for result in results if not almosteq(result[1], result[2], _TOLERANCE, 0)]
    for name, printed, true in failures:
        print(f"{name}: printed {nstr(printed, 12)}, true {nstr(true, 12)}")
    print(f"{len(results) - len(failures)} of {len(results)} formulas hold.")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
