"""Thin routers, one for each group of paths."""
