"""Makes patterns from sizes, and merges them with each other and with the planner's."""
