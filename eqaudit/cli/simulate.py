"""`eqaudit simulate`."""

import argparse
import re
from pathlib import Path

from eqaudit.cli.estimate import LOSSES
from eqaudit.cli.model_options import add_model_options, model_from
from numeric.fitting.results import METHODS

_MOST_SIZES = 1000


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--true", action="append", required=True, metavar="NAME=VALUE", help=r"the truth, as in '\alpha=2, \beta=1'")
    add("--sizes", type=_sizes, required=True, metavar="LIST", help="such as 10,20,50, or 10(10)80 for 10, 20, ..., 80")
    add("--replications", type=int, default=500, metavar="N", help="samples of each size (default: %(default)s)")
    add("--seed", type=int, default=0, help="default: %(default)s")
    add(
        "--of",
        action="append",
        default=[],
        metavar="LATEX",
        help="what to estimate; repeatable (default: each parameter)",
    )
    add("--loss", action="append", default=[], help=f"{LOSSES}; repeatable")
    add("--method", action="append", default=[], choices=METHODS, help="repeatable (default: all but quadrature)")
    add("--observed", type=float, default=1.0, metavar="SHARE", help="stop each test when this share has failed")
    add("--workers", type=int, metavar="N", help="the number of worker processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add_model_options(parser)
    add = parser.add_argument_group("output").add_argument
    add("--csv", type=Path, metavar="FILE", help="write every figure as CSV")
    add("--tex", type=Path, metavar="FILE", help="write booktabs tables")
    add("--plot", type=Path, metavar="FILE", help="draw bias and MSE against n: .png, .svg or .pdf")
    add("--json", action="store_true", help="print the result as JSON")


def _sizes(text: str) -> list[int]:
    sizes: list[int] = []
    for item in re.split(r"[,\s]+", text.strip()):
        if item.isdecimal():
            sizes.append(int(item))
        elif steps := re.fullmatch(r"(\d+)\(([1-9]\d*)\)(\d+)", item):
            sizes += range(int(steps[1]), int(steps[3]) + 1, int(steps[2]))[: _MOST_SIZES + 1]
        else:
            raise argparse.ArgumentTypeError(f"{item!r} is neither a whole number nor FIRST(STEP)LAST")
    if len(sizes) > _MOST_SIZES:
        raise argparse.ArgumentTypeError(f"the limit is {_MOST_SIZES} sizes")
    return sizes


def run(arguments: argparse.Namespace) -> int:
    from eqaudit.simulating import simulate
    from numeric.files import write_atomically
    from reports.plots import save_plots
    from reports.results import studies

    names = ("replications", "seed", "of", "loss", "method", "observed", "workers", "scheduler")
    study = simulate(
        model_from(arguments), arguments.true, arguments.sizes, **{name: getattr(arguments, name) for name in names}
    )
    print(studies.study_json(study) if arguments.json else studies.study_text(study))
    if arguments.csv:
        write_atomically(arguments.csv, studies.study_csv(study))
    if arguments.tex:
        write_atomically(arguments.tex, studies.study_latex(study))
    if arguments.plot:
        save_plots(studies.study_plots(study), arguments.plot)
    return 0
