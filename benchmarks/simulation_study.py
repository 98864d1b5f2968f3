"""The compound Rayleigh study against a loop of `scipy.stats.burr12.fit` on the same samples, on one core each.

    python -m benchmarks.simulation_study [--every K]

SciPy fits every K-th sample of each size (by default every 10th; 1 for all), and its time is multiplied by K.
"""

import argparse
import time
import warnings

import numpy as np
from scipy import stats
from sympy import Rational

import eqaudit
from benchmarks.measure import show
from derive.losses import entropy
from numeric.fitting.mle import Outcome
from numeric.simulation import Estimand, Study, run_study
from numeric.simulation.replicating import Batch
from numeric.simulation.running import blocks_of

ALPHA, BETA, GAMMA = Rational("0.85"), Rational("0.71"), Rational("0.95")
TIE = 1e-6  # log-likelihoods that are this close are the same


def compound_rayleigh_study() -> Study:
    model = eqaudit.model("compound-rayleigh", prior="gamma:3,4")
    alpha, beta, gamma = model.family.parameters
    truth = ((alpha, ALPHA), (beta, BETA), (gamma, GAMMA))
    sizes = tuple(range(10, 81, 10))
    return Study(model, truth, (Estimand(alpha.name, alpha),), sizes, 500, 0, ("mle", "lindley"), (entropy(1),))


def scipy_fit(values: np.ndarray) -> tuple[float, float]:
    """The processor time of one fit, and its log-likelihood."""
    with warnings.catch_warnings(action="ignore"):
        began = time.process_time()
        fitted = stats.burr12.fit(values, floc=0)
        return time.process_time() - began, float(stats.burr12.logpdf(values, *fitted).sum())


def timed(study: Study) -> float:
    began = time.process_time()
    run_study(study, workers=1)
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", help="not used")
    parser.add_argument("--every", type=int, default=10, metavar="K")
    every = parser.parse_args().every
    study = compound_rayleigh_study()
    first, timings = timed(study), []
    peer, gains, exists = 0.0, [], []
    for block in blocks_of(study):
        timings.append(timed(study))  # between SciPy's turns, so that both meet the same load
        batch = Batch(study, block)
        seconds, theirs = np.array([scipy_fit(values) for values in batch.observed.values[::every]]).T
        peer += seconds.mean() * block.count
        gains += list(batch.mle.value[::every] - theirs)
        exists += list(batch.mle.outcome[::every] != Outcome.NONE)
    again = float(np.mean(timings))
    show(f"SciPy's 4,000 fits, from {len(gains)} of them", f"{peer:.1f} s")
    show("the study, deriving and compiling the model too", f"{first:.2f} s, {peer / first:.0f} times faster")
    show(
        "the study: sampling, MLEs and Lindley",
        f"{again:.2f} s, {peer / again:.0f} times faster",
        "100",
        peer >= 100 * again,
    )
    for name, chosen in (("an MLE", np.array(exists)), ("no MLE", ~np.array(exists))):
        gain = np.array(gains)[chosen]
        lower, higher = int((gain < -TIE).sum()), int((gain > TIE).sum())
        figure = f"lower in {lower}, higher in {higher} of {len(gain)}; least gain {gain.min():.1e}"
        show(f"log-likelihood against SciPy's, where there is {name}", figure, "none lower", lower == 0)


if __name__ == "__main__":
    main()
