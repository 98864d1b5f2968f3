"""Audit files: reading and checking the TOML. Nothing here derives or judges."""
