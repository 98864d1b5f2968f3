"""Running audits: finding papers, judging their claims in workers, and remembering what was found."""
