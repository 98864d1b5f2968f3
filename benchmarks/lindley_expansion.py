"""The time to derive Lindley's expansion, with every derivative written out, for three to five parameters."""

import time

import eqaudit
from benchmarks.measure import show
from derive.lindley import Lindley

TARGET_SECONDS = 5
TARGET_PARAMETERS = 4
FAMILIES = {
    "compound Rayleigh": r"1 - (1 + x^\alpha/\beta)^{-1/\gamma}",
    "exponentiated modified Weibull": r"(1 - \exp(-a x^b e^{\lambda x}))^\alpha",
    "Kumaraswamy Weibull": r"1 - (1 - (1 - e^{-(\lambda x)^c})^a)^b",
    "Kumaraswamy Burr XII": r"1 - (1 - (1 - (1 + (x/s)^c)^{-k})^a)^b",
}


def main() -> None:
    """Print the processor time for each family."""
    for name, cdf in FAMILIES.items():
        model = eqaudit.model(cdf=cdf, prior="gamma")
        began = time.process_time()
        lindley = Lindley(model)
        lindley.terms(2)
        for parameter in lindley.parameters:
            lindley.expectation(parameter)
        seconds, count = time.process_time() - began, len(lindley.parameters)
        target = (f"{TARGET_SECONDS} s", seconds <= TARGET_SECONDS) if count == TARGET_PARAMETERS else ("", None)
        show(f"Lindley, {name} ({count} parameters)", f"{seconds:.1f} s", *target)


if __name__ == "__main__":
    main()
