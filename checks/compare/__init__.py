"""Deciding whether a printed formula equals a reference, and mending it when it does not."""
