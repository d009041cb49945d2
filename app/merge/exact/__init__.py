"""Integer programs in SCIP: their columns, their models, and a run that can be stopped."""
