"""`eqaudit test gamma-scale` and `eqaudit test sequential`."""

import argparse
from pathlib import Path

from eqaudit.cli.data_options import add_data_options, data_options_from
from eqaudit.cli.model_options import add_model_options, model_from


def configure(parser: argparse.ArgumentParser) -> None:
    tests = parser.add_subparsers(metavar="TEST", required=True)
    summary = "the exact test of a gamma rate with the shape unknown, and its confidence limits"
    _configure_gamma_scale(tests.add_parser("gamma-scale", help=summary, description=f"Run {summary}."))
    summary = "Wald's sequential test, or with two samples Girshick's comparison, in an exponential family"
    _configure_sequential(tests.add_parser("sequential", help=summary, description=f"Run {summary}."))


def run(arguments: argparse.Namespace) -> int:
    arguments.test(arguments)
    return 0


def _configure_gamma_scale(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--rate", type=float, required=True, metavar="THETA0", help="the rate, 1/scale, under the null")
    add("--alternative", choices=["greater", "less", "two-sided"], default="two-sided", help="default: %(default)s")
    add("--level", type=float, default=0.95, help="the confidence level (default: %(default)g)")
    add("--json", action="store_true", help="print the result as JSON")
    add_data_options(parser)
    parser.set_defaults(test=_gamma_scale)


def _gamma_scale(arguments: argparse.Namespace) -> None:
    from eqaudit.hypotheses import gamma_scale_test
    from reports.results.hypotheses import rate_test_text, result_json

    reading = data_options_from(arguments)
    result = gamma_scale_test(arguments.data, arguments.rate, arguments.alternative, arguments.level, **reading)
    print(result_json(result) if arguments.json else rate_test_text(result))


def _configure_sequential(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--null", required=True, metavar="VALUE", help="the parameter under the null")
    add("--alternative", required=True, metavar="VALUE", help="the parameter under the alternative")
    add("--alpha", type=float, default=0.05, help="the chance of rejecting a true null (default: %(default)g)")
    add("--beta", type=float, default=0.05, help="the chance of accepting a false null (default: %(default)g)")
    add("--versus", metavar="DATA", help="a second sample, for Girshick's test of which has which value")
    add("--versus-column", metavar="COLUMN", help="the second sample's column, in --versus or else in DATA")
    add("--plot", type=Path, metavar="FILE", help="draw the log ratio between its bounds: .png, .svg or .pdf")
    add("--json", action="store_true", help="print the result as JSON")
    add_model_options(parser)
    add_data_options(parser)
    parser.set_defaults(test=_sequential)


def _sequential(arguments: argparse.Namespace) -> None:
    from eqaudit.hypotheses import sequential_test
    from reports.plots import save_plots
    from reports.results.hypotheses import result_json, sequential_plot, sequential_text

    options = {
        name: getattr(arguments, name) for name in ("null", "alternative", "alpha", "beta", "versus", "versus_column")
    }
    result = sequential_test(arguments.data, model_from(arguments), **options, **data_options_from(arguments))
    print(result_json(result) if arguments.json else sequential_text(result))
    if arguments.plot:
        save_plots([sequential_plot(result)], arguments.plot)
