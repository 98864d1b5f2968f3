"""Rewritten expressions as Python source, laid out as `ruff format` would leave it."""

WIDTH = 120
INDENT = "    "
