"""The weighting local search behind `auto`. docs/methods.md explains it."""
