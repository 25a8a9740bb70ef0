"""The `fuss` command. Nothing in here is public, and nothing imports it."""
