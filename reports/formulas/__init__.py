"""Typesetting formulas that nobody vouches for.

A printed formula may be malformed or hostile, and must be shown all the same. So it is never copied into a report:
it is read into a tree of known shapes and symbols (`reader`), and LaTeX, MathML or text is written from that tree.
"""
