"""Expressions as NumPy functions that stay finite and accurate far into a parameter space, derivatives included."""

from numeric.arrays.program import Array, Program, Total
from numeric.arrays.stable import Stabiliser

__all__ = ["Array", "Program", "Stabiliser", "Total"]
