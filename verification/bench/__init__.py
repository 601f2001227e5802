"""Timing the algorithms beside other solvers."""
