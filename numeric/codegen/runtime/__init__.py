"""The helpers that generated modules call. A module gets a copy of the source of those it needs, and no others.

So they may import only the standard library, NumPy, SciPy, mpmath and each other, and their names are private.
"""
