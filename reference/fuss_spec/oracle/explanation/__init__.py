"""From a failure to a finding: the property that is broken, a small example, and a true cause."""
