"""The LPs of T-cuts and T-joins: §5.1 and (28)–(37)."""
