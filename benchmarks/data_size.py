"""Time and memory of `eqaudit estimate` from 10^5 to 10^6 values, and its fit beside `scipy.stats.weibull_min.fit`.

    python -m benchmarks.data_size

The command reads a CSV file and runs all four methods. A run on 10 values gives what does not depend on the data.
"""

import json
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

import eqaudit
from benchmarks.measure import Measured, best_seconds, measure_eqaudit, show

SIZES = (10, 10**5, 10**6)
MOST_GROWTH = 12  # for ten times the data


def run(values: np.ndarray, folder: Path) -> Measured:
    path = folder / "values.csv"
    np.savetxt(path, values, fmt="%.10g", header="time", comments="")
    command = ("estimate", path, "--family", "weibull", "--prior", r"1/(k\lambda)", "--of", "k", "--json")
    measured = min((measure_eqaudit(*command) for _ in range(2)), key=lambda one: one.processor_seconds)
    assert json.loads(measured.output)["estimate"] > 0
    return measured


def main() -> None:
    values = 100 * np.random.default_rng(0).weibull(2, SIZES[-1])
    with tempfile.TemporaryDirectory() as folder:
        base, small, large = runs = [run(values[:size], Path(folder)) for size in SIZES]
    for size, measured in zip(SIZES, runs, strict=True):
        show(f"eqaudit estimate on {size:,} values", f"{measured.processor_seconds:.1f} s, {measured.megabytes:.0f} MB")
    for name, measure in (("time", "processor_seconds"), ("memory", "megabytes")):
        fixed, before, after = (getattr(measured, measure) for measured in (base, small, large))
        each = f"{(after - fixed) / SIZES[-1] * 1e6:.3g} {'microseconds' if name == 'time' else 'bytes'} a value"
        show(
            f"{name}, 10^6 against 10^5 values",
            f"{after / before:.1f} times; {each}",
            "linear",
            after <= MOST_GROWTH * before,
        )
    model = eqaudit.model("weibull")
    small_fit, large_fit = (best_seconds(lambda n=n: eqaudit.estimate(values[:n], model, "k")) for n in SIZES[1:])
    peer = best_seconds(lambda: stats.weibull_min.fit(values, floc=0), repeats=1)
    growth = large_fit / small_fit
    show("the MLE alone, 10^6 against 10^5 values", f"{growth:.1f} times", "linear", growth <= MOST_GROWTH)
    show("the MLE of 10^6 values against SciPy's", f"{large_fit:.2f} s, {peer / large_fit:.0f} times faster")


if __name__ == "__main__":
    main()
