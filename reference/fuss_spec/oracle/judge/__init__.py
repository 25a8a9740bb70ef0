"""Judge: from a law and a sample to `problems`. It is pure, and `spec/oracle.md` derives it."""
