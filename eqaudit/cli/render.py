"""eqaudit render"""

import argparse

from eqaudit.cli.report_options import add_report_options, tell, tell_written


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of the command."""
    parser.add_argument(
        "findings", nargs="+", metavar="FILE", help="JSON from `eqaudit audit`, or - for standard input"
    )
    add_report_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write the reports that are asked for; if none is, show the findings."""
    from eqaudit.rendering import load_findings, render
    from reports.terminal import open_console, show_paper
    from reports.writing import FORMATS

    papers = [paper for file in arguments.findings for paper in load_findings(file)]
    if arguments.out or arguments.format or arguments.erratum:
        formats = arguments.format or (FORMATS if arguments.out else ())
        tell_written(render(papers, arguments.out or ".", formats, erratum=arguments.erratum, tell=tell))
        return 0
    for paper in papers:
        if paper.error:
            tell(paper.error)
        else:
            show_paper(paper, open_console(), brief=arguments.quiet)
    return 0
