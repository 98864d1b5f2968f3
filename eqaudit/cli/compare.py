"""`eqaudit compare`."""

import argparse
import json

from checks.findings import Verdict
from checks.findings_json import finding_to_json
from eqaudit.comparing import TIME_LIMIT, compare


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Put -- before the formulas if one of them starts with a minus sign."
    parser.add_argument("printed", metavar="PRINTED", help="the formula to judge, as LaTeX")
    parser.add_argument("reference", metavar="REFERENCE", help="what it should equal, as LaTeX")
    parser.add_argument(
        "--assume",
        action="append",
        default=[],
        metavar="COND",
        help=r"a condition such as '0 < p < 1' or 'n \in \mathbb{N}'; a symbol with none is taken to be positive",
    )
    parser.add_argument("--time-limit", type=float, default=TIME_LIMIT, metavar="SECONDS", help="default: %(default)g")
    parser.add_argument("--strict", action="store_true", help="exit with status 1 if the formula is refuted")
    parser.add_argument("--json", action="store_true", help="print the finding as JSON")


def run(arguments: argparse.Namespace) -> int:
    finding = compare(arguments.printed, arguments.reference, assume=arguments.assume, time_limit=arguments.time_limit)
    if arguments.json:
        print(json.dumps(finding_to_json(finding), indent=2))
    else:
        from reports.terminal import show_finding

        show_finding(finding)
    return int(arguments.strict and finding.verdict is Verdict.REFUTED)
