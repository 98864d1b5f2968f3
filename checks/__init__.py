"""Printed text to findings."""
