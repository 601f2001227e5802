"""Balanced submodular flows (§4)."""
