"""The RQ worker and its one task."""
