"""Balanced network flows (§3)."""
