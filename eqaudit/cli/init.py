"""eqaudit init"""

import argparse
import shlex


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of the command."""
    parser.add_argument("document", metavar="DOCUMENT", help="a LaTeX, Markdown, Quarto, Word or OCR text file")
    parser.add_argument("--out", metavar="FILE", help="where to write it (default: beside the document, as .toml)")
    parser.add_argument("--force", action="store_true", help="replace a file that is already there")


def run(arguments: argparse.Namespace) -> int:
    """Write the audit file and say what to do next."""
    from eqaudit.initialising import init

    path = init(arguments.document, arguments.out, force=arguments.force)
    print(f"Wrote {path}. Edit it, then run: eqaudit audit {shlex.quote(str(path))}")
    return 0
