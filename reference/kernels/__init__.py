"""Compiled, exact subroutines. Speed lives here so that the algorithms above stay readable."""
