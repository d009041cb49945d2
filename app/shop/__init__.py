"""What happens to a finished plan before it goes to the saw."""
