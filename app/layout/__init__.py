"""Layouts as geometry. Knows no costs, demands, search or HTTP."""
