"""The LPs of balanced submodular flows: (24)–(27) and the programs around them in §4."""
