"""The error that every package raises for bad input."""


class InputError(ValueError):
    """Bad input. The message names the place, the cause and, where there is one, the way out."""
