"""What `eqaudit audit` and `eqaudit render` share."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

_MOST_LISTED = 8  # files


def add_report_options(parser: argparse.ArgumentParser) -> None:
    """The options that choose what is shown and written."""
    parser.add_argument("--out", metavar="DIR", help="write reports into this folder")
    parser.add_argument("--format", metavar="LIST", help="any of tex,pdf,html,json (default with --out: all)")
    parser.add_argument("--erratum", action="store_true", help="write a short corrigendum in LaTeX")
    parser.add_argument("--quiet", "-q", action="store_true", help="print only the refuted claims and a summary")


def tell(message: str) -> None:
    """Print one line on standard error."""
    from reports.escaping import printable

    print(f"eqaudit: {printable(message)}", file=sys.stderr)


def tell_written(paths: Sequence[Path]) -> None:
    """Say which files were written. Of many, only the last, which is their index."""
    if len(paths) > _MOST_LISTED:
        tell(f"wrote {len(paths)} files; start at {paths[-1]}")
    elif paths:
        tell(f"wrote {', '.join(map(str, paths))}")
