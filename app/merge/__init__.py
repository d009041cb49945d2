"""Merges a pool's patterns into a plan. It knows no sizes."""
