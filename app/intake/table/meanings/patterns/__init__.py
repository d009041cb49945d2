"""A planner's patterns as a table: one row for each pattern, one column for each element."""
