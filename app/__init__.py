"""cutmerge. Its public Python names are those of `app.client` and `app.schemas`; the rest is internal."""

__version__ = "1.0.0"
