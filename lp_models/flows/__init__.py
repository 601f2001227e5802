"""The LPs of balanced network flows, (1)–(23)."""
