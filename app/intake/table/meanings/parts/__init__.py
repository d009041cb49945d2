"""A parts list: one row for each element."""
