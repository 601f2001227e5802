"""Programs and their proofs as text, for other solvers and checkers."""
