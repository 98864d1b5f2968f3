"""What the names and operators of a paper mean. It is worked out on demand, for the claim in hand."""
