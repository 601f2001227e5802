"""The LPs of balanced 1-packings (§8)."""
