"""The whole of Engelhardt and Bain's Table 1 from the exact law, and the size and coverage of the test built on it.

python -m benchmarks.gamma_scale
"""

import numpy as np
from scipy import stats

import eqaudit
from benchmarks.measure import best_seconds, show
from numeric.conditional_gamma import ConditionalLaw

SIZES = (5, 10, 20, 30, 40, 10**6)  # the last size and the last g stand for the table's infinities
GS = (0.5, 0.7, 1, 2, 5, 20, 1e12)
PROBABILITIES = (0.01, 0.025, 0.05, 0.1, 0.5, 0.9, 0.95, 0.975, 0.99)
SECONDS = 5
REPLICATIONS = 100
RATE, LEVEL = 2.0, 0.9


def table() -> list[list[float]]:
    laws = (ConditionalLaw(n, g) for n in SIZES for g in GS)
    return [[law.mean(), *map(law.percentage_point, PROBABILITIES)] for law in laws]


def size_and_coverage(shape: float, n: int) -> None:
    samples = np.random.default_rng(n).gamma(shape, 1 / RATE, (REPLICATIONS, n))
    tests = [eqaudit.gamma_scale_test(sample, RATE, level=LEVEL) for sample in samples]
    rejected = sum(test.p_value < 1 - LEVEL for test in tests)
    covered = sum(test.interval[0] <= RATE <= test.interval[1] for test in tests)
    plausible = stats.binomtest(rejected, REPLICATIONS, 1 - LEVEL).pvalue > 0.01 and covered + rejected == REPLICATIONS
    figure = f"size {rejected / REPLICATIONS:.3f}, coverage {covered / REPLICATIONS:.3f}"
    show(f"shape {shape:g}, n = {n}, {REPLICATIONS} samples", figure, "0.1 and 0.9, within chance", plausible)


def main() -> None:
    seconds = best_seconds(table)
    show(f"Table 1, all {len(SIZES) * len(GS)} rows", f"{seconds:.2f} s", f"{SECONDS} s", seconds <= SECONDS)
    for shape, n in ((0.3, 8), (2, 5), (20, 30)):
        size_and_coverage(shape, n)


if __name__ == "__main__":
    main()
