"""The claims of an audit file, judged: from a printed formula and what it claims to be, to a finding."""
