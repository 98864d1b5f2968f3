"""Run the tests from a checkout: `python3 tools/test.py [pytest options]`."""

import os
import sys

from environment import ROOT, hand_over, prepare

if __name__ == "__main__":
    python = prepare("test")
    os.chdir(ROOT)
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    hand_over(python, ["-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *sys.argv[1:]])
