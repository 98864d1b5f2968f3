"""The reader and the printer of LaTeX formulas."""
