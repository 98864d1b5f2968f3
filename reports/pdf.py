"""Building a PDF with the user's TeX, with shell escape off."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

_PDFLATEX_OPTIONS = ("-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error")
# In order of preference. Our reports need one pass, so pdflatex alone is quickest.
_ENGINES = {
    "pdflatex": _PDFLATEX_OPTIONS,
    "latexmk": ("-norc", "-pdf", *_PDFLATEX_OPTIONS),
    "tectonic": ("--untrusted",),
}
_ENVIRONMENT = {
    "openin_any": "p",  # no file outside the build folder and TeX's own tree
    "openout_any": "p",
    "SOURCE_DATE_EPOCH": "0",  # the same findings give the same bytes
}
_SECONDS = 300
_INSTALL = (
    "Install TeX Live (on Debian or Ubuntu: apt install texlive-latex-recommended texlive-pictures lmodern), "
    "MiKTeX or Tectonic"
)


class NoPdf(Exception):
    """The PDF could not be built. The message says why, and what to do."""


def build_pdf(latex: str) -> bytes:
    """Compile `latex` in a folder of its own."""
    engine = next((name for name in _ENGINES if shutil.which(name)), None)
    if engine is None:
        raise NoPdf(f"none of pdflatex, latexmk and tectonic was found. {_INSTALL}")
    with tempfile.TemporaryDirectory(prefix="eqaudit-") as folder:
        source = Path(folder, "report.tex")
        source.write_text(latex, encoding="utf-8")
        try:
            run = subprocess.run(
                [engine, *_ENGINES[engine], source.name],
                cwd=folder,
                env=os.environ | _ENVIRONMENT,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise NoPdf(f"{engine} did not finish within {_SECONDS} s") from None
        if run.returncode or not source.with_suffix(".pdf").exists():
            raise NoPdf(_complaint(engine, (run.stdout + run.stderr).decode(errors="replace")))
        return source.with_suffix(".pdf").read_bytes()


def _complaint(engine: str, log: str) -> str:
    error = re.search(r"^(?:!|error:) *(.+)", log, re.MULTILINE)
    cause = f"{engine} failed: {error[1].rstrip('. ') if error else 'it gave no reason'}"
    return f"{cause}. {_INSTALL}" if "not found" in cause else cause
