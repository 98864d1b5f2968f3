"""The manual's examples run, and its links lead somewhere."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))]
EQAUDIT = f'eqaudit() {{ PYTHONPATH="{ROOT}" "{sys.executable}" -m eqaudit "$@"; }}\n'


def commands(block):
    """Each command of a console block, with the lines that it should print."""
    for session in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, output = re.fullmatch(r"((?:.*\\\n)*.*)\n((?s:.*))", session).groups()
        yield command, [piece for line in output.splitlines() for piece in line.split("...")]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = BLOCK.findall(page.read_text("utf-8"))
    for command, expected in (pair for kind, block in blocks if kind == "console" for pair in commands(block)):
        run = subprocess.run(["bash", "-c", EQAUDIT + command], cwd=tmp_path, capture_output=True, text=True)
        shown = squeezed(run.stdout + run.stderr)
        fails_on_purpose = "--strict" in command or any(line.startswith("eqaudit:") for line in expected)
        assert run.returncode == 0 or fails_on_purpose, f"{command}\n{run.stderr}"
        assert [line for line in expected if squeezed(line) not in shown] == [], f"{command}\n{run.stdout}"
    if script := "\n".join(block for kind, block in blocks if kind == "python"):
        script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{script}"
        run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`|\$[^$]*\$", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
