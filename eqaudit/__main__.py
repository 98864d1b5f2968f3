"""`python -m eqaudit`."""

import sys

from eqaudit.cli import main

if __name__ == "__main__":
    sys.exit(main())
