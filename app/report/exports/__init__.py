"""A plan as files for other programs and machines, one module for each format."""
