"""Audits whose claims are the words of a file, so that the runner is tested without any mathematics."""

import os
from dataclasses import replace
from functools import partial

from checks.audit import Audit, Claim
from checks.findings import Finding, Verdict
from derive.errors import InputError


def load(path):
    words = path.read_text().split()
    if "malformed" in words:
        raise InputError(f"{path}:1: malformed")
    if "fatal" in words:
        os._exit(1)
    blanks = [
        Finding(Verdict.UNDECIDED, "", str(line), lines=(line, line), printed=w) for line, w in enumerate(words, 1)
    ]
    claims = tuple(Claim(blank, blank.printed, partial(judge, path, blank)) for blank in blanks)
    return Audit(path.stem, "", claims, conclude=lambda found: [replace(f, hint=f"of {len(found)}") for f in found])


def judge(path, blank):
    with path.with_suffix(".log").open("a") as log:
        log.write(f"{blank.printed} {os.getpid()}\n")
    if blank.printed == "crash":
        os._exit(1)
    if blank.printed == "hang":
        pow(10, 10**10)
    if blank.printed == "raise":
        raise ZeroDivisionError("on purpose")
    return replace(blank, verdict=Verdict.REFUTED if blank.printed == "wrong" else Verdict.PROVED, reason="judged")
