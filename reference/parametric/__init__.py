"""Searches over a parameter, written once for every problem that needs them."""
