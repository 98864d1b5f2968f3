"""From one side of an equation to a finding: what it may be measured against, and when a mismatch is an error."""
