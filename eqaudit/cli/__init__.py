"""The command line. Each command is a module here with `configure(parser)` and `run(arguments) -> exit status`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from derive.errors import InputError
from eqaudit import __version__

COMMANDS = {
    "audit": "judge every equation of a paper, an audit file or a folder",
    "compare": "judge one printed formula against a reference",
    "init": "write the audit file that is inferred from a document, to edit",
    "render": "turn saved JSON findings into reports, without recomputing",
    "derive": "derive the quantities of a model, with conditions and steps",
    "generate": "write a verified NumPy and mpmath module for a paper or a model",
    "estimate": "fit a model to data: MLE, exact Bayes, Lindley, Tierney-Kadane",
    "simulate": "measure the bias and MSE of each estimator by simulation",
    "test": "run the exact gamma-scale test or a sequential test on data",
}
BAD_INPUT = 2
INTERRUPTED = 130


def build_parser(chosen: str | None) -> argparse.ArgumentParser:
    """The parser, with the options of the chosen command alone, so that no other command's module is imported."""
    parser = argparse.ArgumentParser(
        prog="eqaudit", description="Re-derive the mathematics of a statistics paper and judge what it prints."
    )
    parser.add_argument("--version", action="version", version=f"eqaudit {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name == chosen:
            module = import_module(f"eqaudit.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Greek letter must not crash a legacy terminal
    arguments = build_parser(words[0] if words else None).parse_args(words)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        print(f"eqaudit: {error}", file=sys.stderr)
        return BAD_INPUT
    except ValueError as error:
        if "integer string conversion" not in str(error):  # Python has no narrower exception for this limit
            raise
        print(f"eqaudit: a number has more digits than the limit of {sys.get_int_max_str_digits():,}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"eqaudit: {place}{error.strerror or error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("eqaudit: interrupted", file=sys.stderr)
        return INTERRUPTED
