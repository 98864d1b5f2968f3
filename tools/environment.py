"""A virtual environment in the checkout, made on first use. It needs nothing but Python 3.11 or later."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
PACKAGES = ("eqaudit", "reports", "checks", "numeric", "derive")
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(extra: str = "") -> Path:
    """Install the project with an extra, unless that is done already, and return the environment's interpreter."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before any installer can say so
        sys.exit(f"eqaudit needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = FOLDER / f"installed-{extra or 'base'}"
    if PYTHON.exists() and any(s.read_text() == wanted for s in FOLDER.glob(stamp.name if extra else "installed-*")):
        return PYTHON
    print(f"Installing eqaudit into {FOLDER} ...", file=sys.stderr)
    try:
        if not PYTHON.exists():
            venv.create(FOLDER, with_pip=True)
        install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
        subprocess.run([*install, f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The installation failed: {error}\nRemove {FOLDER} to start afresh.")
    # pip leaves an editable project uncompiled, and where Python may not write bytecode each worker would compile it.
    subprocess.run([PYTHON, "-m", "compileall", "-q", *PACKAGES], cwd=ROOT, stdout=sys.stderr, check=False)
    stamp.write_text(wanted)
    return PYTHON


def hand_over(python: Path, arguments: list[str]) -> None:
    """Become that interpreter, so that signals and the exit status are its own."""
    if os.name == "nt":
        sys.exit(subprocess.call([python, *arguments]))
    os.execv(python, [str(python), *arguments])


if __name__ == "__main__":
    print(prepare(*sys.argv[1:]))
