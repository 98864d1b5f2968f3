"""The law of W = mean / geometric mean of a gamma sample given g = rate * geometric mean, and the test built on it."""

from numeric.conditional_gamma.law import ConditionalLaw

__all__ = ["ConditionalLaw"]
