"""The options that say how to read a data file."""

import argparse
from dataclasses import fields
from typing import Any


def add_data_options(parser: argparse.ArgumentParser, *, censoring: bool = False) -> None:
    """Add DATA and its options. `censoring` is for commands that can use censored values."""
    parser.add_argument("data", metavar="DATA", help="CSV, TSV, xlsx or pasted numbers; - reads standard input")
    group = parser.add_argument_group("reading the data")
    group.add_argument("--column", help="the column of values, by heading or by position from 1; `all` for every cell")
    group.add_argument(
        "--events",
        metavar="COLUMN",
        help="a column with 1 for a failure and 0 for a censored value; `none` if no column marks censoring",
    )
    if censoring:
        group.add_argument("--censored", metavar="COLUMN", help="a column with 1 for a censored value")
    group.add_argument("--sheet", help="the sheet of a workbook, by name or position")
    group.add_argument("--delimiter", help="one character, or tab, space, comma, semicolon or none")
    group.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark")
    group.add_argument("--encoding", help="the code page of a file that is not Unicode, such as cp1250")
    group.add_argument("--skip-missing", action="store_true", help="leave out empty and NA values, and list their rows")


def data_options_from(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for the function behind the command."""
    from checks.datafile import DataOptions

    return {field.name: getattr(arguments, field.name) for field in fields(DataOptions) if field.name in arguments}
