"""The HTTP API. It stores and reads; it never solves."""
