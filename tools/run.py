"""Run eqaudit from a checkout: `python3 tools/run.py audit --bundled`."""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    hand_over(prepare(), ["-P", "-m", "eqaudit", *sys.argv[1:]])
