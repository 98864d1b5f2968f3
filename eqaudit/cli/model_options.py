"""The options that describe a model, shared by every command that takes one."""

from __future__ import annotations

import argparse
import re
from typing import TYPE_CHECKING

from checks.typed import catalog

if TYPE_CHECKING:
    from derive.model import Model

SOURCES = ("family", "density", "cdf", "model")


def add_model_options(parser: argparse.ArgumentParser, required: bool = True) -> None:
    """Add the MODEL options."""
    group = parser.add_argument_group("model", "The variable is x; other symbols are positive parameters unless told.")
    source = group.add_mutually_exclusive_group(required=required)
    source.add_argument("--family", metavar="NAME", help=", ".join(catalog.entries("families")))
    source.add_argument("--density", metavar="LATEX", help="a density in x")
    source.add_argument("--cdf", metavar="LATEX", help="a distribution function in x")
    source.add_argument("--model", metavar="AUDIT_FILE", help="the model of an audit file or of a bundled paper")
    group.add_argument("--support", metavar="LOW,HIGH", help="the range of x (default: 0,inf)")
    group.add_argument(
        "--known",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="'p=2', 'B(x)=x^2', or 'p' to keep it symbolic",
    )
    group.add_argument(
        "--assume", action="append", default=[], metavar="COND", help=r"such as '0 < p < 1' or '\mu \in \mathbb{R}'"
    )
    priors = ", ".join([*catalog.entries("priors"), "jeffreys"])
    group.add_argument(
        "--prior", metavar="LATEX|NAME", help=f"a joint density, or {priors}; with values as in gamma:2,3"
    )
    group.add_argument("--decreasing", action="store_true", help="the density's abstract function B(x) decreases")
    # argparse would take the value in `--support -inf,inf` for an option, unless it looks like a negative number.
    parser._negative_number_matcher = re.compile(r"^-(\d|[^-].)")


def has_model(arguments: argparse.Namespace) -> bool:
    """Whether a model was given, for a command that can do without one."""
    return any(getattr(arguments, source) is not None for source in SOURCES)


def model_from(arguments: argparse.Namespace, scheme: str | None = None) -> Model:
    """The model that the options describe."""
    from eqaudit.modelling import model

    names = (*SOURCES, "support", "known", "assume", "prior", "decreasing")
    return model(scheme=scheme, **{name: getattr(arguments, name) for name in names})
