"""What rows and columns mean: a table of patterns, a parts list or a stock list."""
