"""Expressions to numbers and code."""
