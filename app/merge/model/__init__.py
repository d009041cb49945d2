"""What every method shares: the problem as arrays, plans, trimming, and the progress of a merge."""
