"""eqaudit derive"""

import argparse
import json

from eqaudit.cli.model_options import add_model_options, model_from

_QUANTITIES = """quantities for --show:
  of the family     density cdf survival hazard reversed-hazard cumulative-hazard quantile median mode
                    mean variance moment mgf entropy minimum order-statistic transform
  of a sample       likelihood log-likelihood statistics score mle information jeffreys covariance sampling
  of the posterior  prior posterior marginal lindley-terms estimator risk posterior-variance interval
  of tests          wald girshick conditional
  all"""


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of the command."""
    parser.epilog, parser.formatter_class = _QUANTITIES, argparse.RawDescriptionHelpFormatter
    add_model_options(parser)
    add = parser.add_argument
    add(
        "--of",
        metavar="LATEX",
        help=r"what to estimate: a function of the parameters, such as '\theta', 'R(t)', 'h(t)'",
    )
    add("--loss", help="squared (default), linex:C, entropy:P, precautionary, quadratic, absolute, or LaTeX in d and u")
    add("--method", help="exact (default), lindley, tierney-kadane or mle")
    add("--scheme", help="complete (default), right-censored, type-i, type-ii, doubly-censored or progressive")
    add("--show", action="append", default=[], metavar="NAME[,NAME]", help="derive only these quantities (see below)")
    add("--level", type=float, default=0.95, help="of the credible interval (default: 0.95)")
    add("--transform", metavar="LATEX", help="derive the law of this function of x")
    add("--statistic", metavar="LATEX", help=r"derive this estimator's bias, variance and risk: in x, x_i or \bar{x}")
    add(
        "--sympy",
        action=argparse.BooleanOptionalAction,
        help="give SymPy 3 s on each integral that is left (default: with --show NAME)",
    )
    add("--steps", action=argparse.BooleanOptionalAction, help="print the steps (default: with --of or --show)")
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--format", choices=("text", "latex", "json"), default="text")
    formats.add_argument("--latex", dest="format", action="store_const", const="latex", help="print LaTeX")
    formats.add_argument("--json", dest="format", action="store_const", const="json", help="print JSON alone")


def run(arguments: argparse.Namespace) -> int:
    """Print the worksheet."""
    from eqaudit.deriving import derive
    from reports.worksheet import as_json, as_latex, as_text

    names = ("of", "loss", "method", "show", "level", "transform", "statistic")
    sympy = arguments.show not in ([], ["all"]) if arguments.sympy is None else arguments.sympy
    sheet = derive(
        model_from(arguments, arguments.scheme), sympy=sympy, **{name: getattr(arguments, name) for name in names}
    )
    steps = bool(arguments.of or arguments.show) if arguments.steps is None else arguments.steps
    if arguments.format == "json":
        print(json.dumps(as_json(sheet), indent=2))
    else:
        print((as_latex if arguments.format == "latex" else as_text)(sheet, steps))
    return 0
