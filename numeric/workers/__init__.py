"""Work in other processes, here or on a Dask cluster, under limits of time and memory."""

from numeric.workers.crew import open_crew, parallel_map
from numeric.workers.process import Crashed, OutOfMemory, OutOfTime, Stopped, Worker

__all__ = ["Crashed", "OutOfMemory", "OutOfTime", "Stopped", "Worker", "open_crew", "parallel_map"]
