"""The way in and out: from a request to a verified result. `run.merge` is the entry."""
