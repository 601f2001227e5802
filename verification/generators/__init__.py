"""Seeded instances, in families that aim at the hard cases."""
