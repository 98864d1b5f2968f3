"""Splits a piece of mathematics into statements: labels, then atoms, then clauses, then chains."""
