"""The order of work: the `course` of a check, its `opening`, its `looking`; or just `replaying`."""
