"""The layer under every twin: exact programs, the solvers, and the recovery of exact optima."""
