"""The `cutmerge` command."""
