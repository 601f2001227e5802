"""Runs the checks on one instance or on many, and reports them."""
