"""Data as people have it: CSV, TSV, xlsx, standard input, or numbers pasted from a paper.

A file gives the values that its clean form would give, or an error that names the row and the cause. Whatever was
decided on the way (a heading, decimal commas, a censoring column) is told in `Dataset.notes`.
"""

from checks.datafile.dataset import DataOptions, Dataset
from checks.datafile.reading import DataSource, read_data

__all__ = ["DataOptions", "DataSource", "Dataset", "read_data"]
