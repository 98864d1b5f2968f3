"""Derivations to a verified Python module.

A `Quantity` gets a signature (`routine`), is rewritten so that doubles can hold it (`rewriting`), and is printed for
NumPy and for mpmath (`printing`). The text is then run against the quantity's definition (`verification`), and what
passes is assembled (`module`) and written (`publishing`).
"""
