"""Minimum T-cuts, minimum T-joins and the packing of T-joins (§5)."""
