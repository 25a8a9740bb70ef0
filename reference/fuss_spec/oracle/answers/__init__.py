"""The exact model's answers for other programs: live through the protocol, and as vectors."""
