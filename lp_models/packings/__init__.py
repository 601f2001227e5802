"""The shapes of LP that T-cuts, T-joins and perfect matchings have in common."""
