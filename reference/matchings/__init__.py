"""Packing perfect matchings in bipartite graphs (§6)."""
