"""Definite integrals in closed form, from a small table of kernels, each with its conditions of convergence."""

from derive.integrals.closing import close_integrals, closed_form, integrate

__all__ = ["close_integrals", "closed_form", "integrate"]
