"""Timing the algorithms beside floating-point LP solvers."""
