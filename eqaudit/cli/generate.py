"""eqaudit generate"""

from __future__ import annotations

import argparse
import json
import sys
from typing import TYPE_CHECKING

from derive.errors import InputError
from eqaudit.cli.model_options import add_model_options, has_model, model_from

if TYPE_CHECKING:
    from eqaudit.generating import Generated

STALE = 1


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of the command."""
    parser.add_argument("target", nargs="?", metavar="TARGET", help="a bundled paper or an audit file; or give a model")
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for NAME.py and test_NAME.py")
    parser.add_argument("--name", help="the module's name (default: after the paper or the model)")
    parser.add_argument("--check", action="store_true", help="write nothing; exit with 1 if a file is missing or stale")
    parser.add_argument("--json", action="store_true", help="print the outcome as JSON")
    add_model_options(parser, required=False)


def run(arguments: argparse.Namespace) -> int:
    """Generate or check one module."""
    if has_model(arguments) == (arguments.target is not None):
        raise InputError("give either a TARGET, or a model by --family, --density, --cdf or --model.")
    if arguments.target is not None and (arguments.prior or arguments.known or arguments.assume or arguments.support):
        raise InputError(f"{arguments.target} brings its own model. To change it, use --model {arguments.target}.")
    from eqaudit.generating import generate
    from reports.escaping import printable

    source = model_from(arguments) if has_model(arguments) else arguments.target
    try:
        done = generate(source, arguments.out, check=arguments.check, name=arguments.name, progress=_show_progress)
    finally:
        _show_progress("")
    print(_as_json(done) if arguments.json else "\n".join(map(printable, _as_lines(done, arguments.check))))
    return STALE if arguments.check and done.stale else 0


def _show_progress(function: str) -> None:
    if sys.stderr.isatty():
        print("\r\033[K" + (f"verifying {function}"[:70] if function else ""), end="", file=sys.stderr, flush=True)


def _as_lines(done: Generated, check: bool) -> list[str]:
    lines = [f"{len(done.functions)} quantities verified, each in NumPy and in mpmath"]
    lines += [f"left out {name}: {reason}" for name, reason in done.left_out.items()]
    for path in (done.module, done.tests):
        lines.append(f"{path}: {'up to date' if path not in done.stale else 'stale' if check else 'written'}")
    return lines + [f"{copy}: a copy of the file as it had been edited" for copy in done.copies]


def _as_json(done: Generated) -> str:
    paths = {"stale": list(map(str, done.stale)), "copies": list(map(str, done.copies))}
    files = {"module": str(done.module), "tests": str(done.tests)}
    return json.dumps({**files, "functions": done.functions, "left_out": done.left_out, **paths}, indent=2)
