"""The Monte Carlo study of estimators: their bias and mean squared error at true parameters and several sizes."""

from numeric.simulation.design import Cell, Estimand, Study, StudyResult
from numeric.simulation.running import run_study

__all__ = ["Cell", "Estimand", "Study", "StudyResult", "run_study"]
