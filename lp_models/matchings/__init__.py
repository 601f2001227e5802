"""The LPs of perfect matchings: §6 and (38)–(47)."""
