"""Lower bounds and prices, from the LP over stacks."""
