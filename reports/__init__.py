"""Findings to terminal text, JSON, LaTeX, PDF and HTML. No mathematics."""
