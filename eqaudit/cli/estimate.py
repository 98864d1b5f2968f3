"""`eqaudit estimate`."""

import argparse
from pathlib import Path

from eqaudit.cli.data_options import add_data_options, data_options_from
from eqaudit.cli.model_options import add_model_options, model_from
from numeric.fitting.results import METHODS

LOSSES = "squared (default), linex:C, entropy:P, precautionary, quadratic, absolute, or LaTeX in d and u"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--of", required=True, metavar="LATEX", help=r"a function of the parameters: '\theta', 'R(2)', 'h(2)', mean")
    add("--loss", default="squared", help=LOSSES)
    add("--method", choices=METHODS, help="one method alone (default: all side by side; exact in JSON's `estimate`)")
    add("--level", type=float, default=0.95, help="the probability of the credible intervals (default: %(default)g)")
    add("--plot", type=Path, metavar="FILE", help="draw the posterior and the survival curve: .png, .svg or .pdf")
    add("--json", action="store_true", help="print the result as JSON")
    add_model_options(parser)
    add_data_options(parser, censoring=True)
    add = parser.add_argument_group("sampling scheme").add_argument
    add("--total", type=int, metavar="N", help="the data are the first failures of N items (Type-II censoring)")
    add("--stopped-at", type=float, metavar="T", help="with --total: the test stopped at time T (Type-I censoring)")
    add("--first-rank", type=int, default=1, metavar="S", help="with --total: the first S - 1 failures were not seen")
    add("--removals", metavar="COLUMN", help="a column with the number withdrawn at each failure (progressive Type-II)")


def run(arguments: argparse.Namespace) -> int:
    from eqaudit.estimating import estimate
    from reports.plots import save_plots
    from reports.results.estimates import estimates_json, estimates_plots, estimates_text

    options = {
        name: getattr(arguments, name) for name in ("loss", "method", "level", "total", "stopped_at", "first_rank")
    }
    options |= data_options_from(arguments)
    found = estimate(arguments.data, model_from(arguments), arguments.of, with_curves=bool(arguments.plot), **options)
    print(estimates_json(found) if arguments.json else estimates_text(found))
    if arguments.plot:
        save_plots(estimates_plots(found), arguments.plot)
    return 0
