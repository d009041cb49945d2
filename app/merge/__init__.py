"""The merge problem and its methods. `run.merge` is the way in."""
