"""A job for people: the report page, the list of jobs, and the cut list."""
