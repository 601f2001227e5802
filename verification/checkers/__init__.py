"""Check 1: short certificate checkers that run no optimisation."""
