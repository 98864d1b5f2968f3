"""The formulas of benchmarks/papers/, transcribed into mpmath and checked against their definitions.

Nothing here uses eqaudit. Each function yields (name, printed value, value by quadrature or differentiation).
"""
