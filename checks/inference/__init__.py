"""Working out what the equations of a document claim, with no audit file.

`outline` reads the syntax and the words; `meaning` gives names and operators their values; `references` derives what
each kind of quantity should be; `judging` decides when a mismatch is an error.
"""

from checks.inference.auditing import infer_audit

__all__ = ["infer_audit"]
