import json
import subprocess
import sys

import pytest

import eqaudit
from eqaudit.cli import COMMANDS, main


def test_json_has_the_fixed_keys(capsys):
    assert main(["compare", "--json", "--strict", "--assume", "a > 0", "--", "-1/a", r"\int_0^\infty e^{-ax} dx"]) == 1
    claim = json.loads(capsys.readouterr().out)
    assert {"label", "part", "lines", "reason", "printed", "derived", "follows_from"} <= set(claim)
    assert (claim["verdict"], claim["correction"]) == ("refuted", "1/a")
    assert float(claim["counterexample"]["derived"]) == pytest.approx(1 / float(claim["counterexample"]["at"]["a"]))


def test_a_bad_reference_is_one_message(capsys):
    assert main(["compare", "--json", "x", r"\frac{1}{"]) == 2
    output = capsys.readouterr()
    assert output.out == "" and output.err.count("\n") == 1 and "character 10" in output.err


def test_running_out_of_time_is_undecided():
    assert eqaudit.compare(r"\int_0^1 x^x dx", "1", time_limit=0.01).verdict == "undecided"


def test_help_does_not_import_sympy():
    script = (
        "import contextlib, sys\nfrom eqaudit.cli import main\n"
        f"for words in {[[], *([name] for name in COMMANDS)]}:\n"
        "    with contextlib.suppress(SystemExit): main([*words, '--help'])\n"
        "sys.exit('sympy' in sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stdout.count("usage:")) == (0, len(COMMANDS) + 1), result.stderr


def test_every_public_name_is_documented():
    assert all(getattr(eqaudit, name).__doc__ for name in eqaudit.__all__)
